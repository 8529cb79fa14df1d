#!/bin/sh
# The quick tests give bench this script as its cargo: see form.rs. It builds nothing, and repeats
# the message in which the real cargo has named the solver's executable.
printf '%s\n' "$SOLVER_MESSAGE"
