# Builds and runs the C tests for another system. Source it, with out, triple and run set: the
# folder that holds the library, Zig's name for the system, and what runs its programs.

# Zig builds a C runtime for each choice of -O and -S, and another if it lies below the working
# folder. This way it has one already, from the wheel.
zig_cc() { (cd "$out" && python -m ziglang cc -target "$triple" -O2 -Wl,-S "$@"); }

compile() {
    source=$PWD/$1 program=$out/$(basename "$1" .c).exe
    shift
    zig_cc -std=c99 -Wall -Wextra -Werror -I"$PWD/include" "$source" -o "$program" \
        -pthread -L. -lselfimprove "$@"
}

# Takes a pattern for the tests that the system cannot have, and then flags for the compiler.
run_c_tests() {
    foreign=$1
    shift
    for source in tests/c/*.c examples/*.c; do
        if echo "$source" | grep -qE "$foreign"; then
            echo "$source: skipped, as it is for another system"
        else
            echo "$source"
            compile "$source" "$@"
            $run "$program"
        fi
    done

    compile tests/systems/transcript.c "$@"
    $run "$program" >"$out/transcript.txt"
    build/out/tests/systems/transcript | diff --strip-trailing-cr - "$out/transcript.txt"
    echo "$(wc -l <"$out/transcript.txt") answers and saved models are the same as on this machine"
}
