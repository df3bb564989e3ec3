# Builds and runs the C tests for another system. Source it, with out, triple and run set: the
# folder that holds the library, Zig's name for the system, and what runs its programs.

compile() {
    source=$1 program=$out/$(basename "$1" .c).exe
    shift
    python -m ziglang cc -target "$triple" -std=c99 -O1 -Wall -Wextra -Werror -Iinclude "$source" \
        -o "$program" -pthread -L"$out" -lselfimprove "$@"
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
