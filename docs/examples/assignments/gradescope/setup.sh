#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the autograder's image.
set -euo pipefail
autograder=${AUTOGRADER:-/autograder}

# Leave out the compilers of the languages that you do not take.
apt-get update
apt-get install -y --no-install-recommends python3-pip gcc g++ default-jdk-headless

# The default image has Python 3.10, and fairgraph needs 3.11 or later. uv fetches one.
python3 -m pip install --target "$autograder/uv" uv
"$autograder/uv/bin/uv" venv --python '>=3.11' "$autograder/venv"
"$autograder/uv/bin/uv" pip install --compile-bytecode --python "$autograder/venv" \
    "$autograder"/source/fairgraph_ranking-*.whl
