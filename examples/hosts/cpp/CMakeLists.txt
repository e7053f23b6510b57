cmake_minimum_required(VERSION 3.18)
project(OnusCppHost LANGUAGES CXX)

find_package(onus 1 REQUIRED)
find_package(Protobuf REQUIRED)

protobuf_generate_cpp(generated_sources generated_headers ${ONUS_PROTO_FILE})
add_executable(cpp_host host.cpp ${generated_sources})
target_compile_features(cpp_host PRIVATE cxx_std_17)
target_include_directories(cpp_host SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cpp_host PRIVATE onus::onus protobuf::libprotobuf)
