#!/bin/sh
# The quick tests give bench this script as its cargo. In place of a release build, it asks for the
# build of the solver that `cargo test --workspace` makes, so that nothing is compiled twice.
# There are no examples, but --examples makes cargo pick the same features as it does for tests.
exec "$REAL_CARGO" build --profile test --workspace --bin wallplan --examples \
  --quiet --message-format=json-render-diagnostics
