// A host in C++, with Google's protobuf library. It links the plugin, hands over a state space as a
// model checker would, asks two questions in one call, and lets Ctrl-C cancel it.
//
// A heater and a valve act on a boiler, which bursts if it is heated with the valve shut.
#include "onus.pb.h"

#include <onus/plugin.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace
{

volatile std::sig_atomic_t interrupted = 0;

enum Module : uint32_t { heater, valve };

struct Move {
    Module module;
    uint32_t target;
};

// What a model checker has explored: the moves of each state.
using StateSpace = std::vector<std::vector<Move>>;

// 0: cold and open, 1: cold and shut, 2: hot and open, 3: burst, 4: switched off.
const StateSpace boiler = {
    {{valve, 1}, {valve, 4}, {heater, 2}, {heater, 4}},
    {{heater, 3}, {heater, 4}},
    {{valve, 3}, {valve, 4}},
    {},
    {},
};
constexpr uint32_t burst = 3;

// A choice has an origin, which lists commands, which belong to modules. Here each module has just
// one command and one origin, so all three share a number.
void describe(const StateSpace &states, onus::Model &model)
{
    for (const char *name : {"Heater", "Valve"}) {
        const auto number = static_cast<uint32_t>(model.modules_size());
        model.add_modules(name);
        onus::Command &command = *model.add_commands();
        command.set_module(number);
        command.set_number(1);
        model.add_origins()->add_commands(number);
    }
    model.add_initial_states(0);
    model.add_choice_offsets(0);
    for (const auto &moves : states) {
        for (const Move &move : moves) {
            model.add_targets(move.target);
            model.add_choice_origins(move.module);
        }
        model.add_choice_offsets(static_cast<uint32_t>(model.targets_size()));
    }
}

onus::Response ask(const onus::Request &request)
{
    if (onus_entry.abi_major != ONUS_ABI_MAJOR)
        throw std::runtime_error("the library is not a version of Onus that this host knows");
    onus_callbacks callbacks{};
    callbacks.cancelled = [](void *) noexcept -> int32_t { return interrupted; };

    const std::string bytes = request.SerializeAsString();
    onus_bytes packed{};
    const std::unique_ptr<onus_bytes, void (*)(onus_bytes *)> owner(&packed, onus_entry.release);
    onus_entry.run(reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size(), &callbacks,
                   &packed);
    if (packed.data == nullptr)
        throw std::bad_alloc();

    onus::Response response;
    if (!response.ParseFromArray(packed.data, static_cast<int>(packed.size)))
        throw std::runtime_error("the response is malformed");
    if (response.status() != onus::STATUS_OK)
        throw std::runtime_error(response.message());
    return response;
}

void analyse()
{
    onus::Request request;
    describe(boiler, *request.mutable_model());
    request.mutable_resources()->set_time_limit(60);
    for (const auto direction : {onus::DIRECTION_FORWARD, onus::DIRECTION_BACKWARD}) {
        onus::Query &query = *request.add_queries();
        query.mutable_target()->add_states(burst);
        query.set_scheme(onus::SCHEME_MODULES);
        query.set_direction(direction);
    }
    const onus::Response response = ask(request);
    for (int at = 0; at < response.results_size(); at++) {
        std::cout << onus::Direction_Name(request.queries(at).direction()) << '\n';
        for (const onus::Actor &actor : response.results(at).actors())
            std::cout << "  " << actor.name() << ' ' << actor.exact() << '\n';
    }
}

} // namespace

int main()
{
    std::signal(SIGINT, [](int) { interrupted = 1; });
    try {
        analyse();
        return EXIT_SUCCESS;
    } catch (const std::exception &error) {
        std::cerr << "host: " << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
