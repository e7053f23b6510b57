# For .gitlab-ci.yml, with an image or runner that has onus on its PATH.
responsibility:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - onus check nightly/suite.json --time-limit 10m
  artifacts:
    when: always
    paths:
      - nightly/suite.report
    reports:
      junit: nightly/suite.report/junit.xml
