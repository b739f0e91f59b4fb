# Add to .gitlab-ci.yml. It expects the suite in tests/labels, and Platen's Debian package in tools.
# For a large suite, add `parallel: 4`: the shards follow.
labels:
  image: debian:12
  script:
    - apt-get update && apt-get install -y ./tools/platen_*.deb
    - platen test tests/labels --shard "${CI_NODE_INDEX:-1}/${CI_NODE_TOTAL:-1}"
      --junit label-report/junit.xml --report label-report
  artifacts:
    when: always
    paths: [label-report]
    reports:
      junit: label-report/junit.xml
