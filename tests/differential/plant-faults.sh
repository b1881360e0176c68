#!/bin/bash
# Shows that the differential test can fail: plants one fault at a time in a copy of the project,
# and expects each to be caught. An argument selects the faults whose descriptions hold that text.
# With --dry-run, only checks that each fault still fits the source.
set -euo pipefail

project=$(cd "$(dirname "$0")/../.." && pwd)
copy=$project/target/planted/project
log=$project/target/planted/log
llvm23=$project/target/tools/llvm23/lib/libLLVM.so.23.1 # from .ci/fetch
# One folder for all the builds, so that each recompiles only what its fault changed.
export CARGO_TARGET_DIR=$project/target/planted/target

# Calls "$1" with each fault: what it does, a language that shows it, its file, the right text and
# the wrong one.
for_each_fault() {
    "$1" 'operands are evaluated from right to left' calc src/front/calc/lower.rs \
        '[self.expression(left), self.expression(right)]' \
        '[self.expression(right), self.expression(left)]'
    "$1" 'a long sum forgets its first term' structured src/front/structured/lower.rs \
        'vec![self.main.code.node(Op::Store(total, first), span)]' 'vec![first]'
    "$1" 'the predefined <= is <' impcore src/front/impcore/lower/call.rs \
        'Op::Compare(Comparison::LessOrEqual,' 'Op::Compare(Comparison::Less,'
    "$1" 'a call uses up two levels of depth' impcore src/middle/passes/call_depth.rs \
        'Subtract, own, 1)' 'Subtract, own, 2)'
    "$1" 'an outlined function loses a store' structured src/middle/split/frame.rs \
        'copy.or_insert(' 'copy.and_modify(|usage| *usage = Use::ReadOnly).or_insert('
    "$1" '< compares without a sign' impcore src/back/llvm/codegen/arithmetic.rs \
        'Less => (SLT,' 'Less => (ULT,'
    "$1" 'the least integer is divided by -1 unchecked' impcore src/back/llvm/codegen/arithmetic.rs \
        'self.equals(divisor, -1,' 'self.equals(divisor, 0,'
    # The analyses, and then each pass.
    local analysis=src/middle/analysis passes=src/middle/passes
    "$1" 'ranges: a remainder is 1 too small' procedural src/middle/core_tree/interval.rs \
        'high: high.clamp(0, largest) }' 'high: high.clamp(0, (largest - 1).max(0)) }'
    "$1" 'ranges: a call leaves the globals alone' procedural $analysis/values/build.rs \
        'self.inherit(on_exit);' 'drop(on_exit);'
    "$1" 'ranges: a store leaves the elements alone' procedural $analysis/values/build.rs \
        '                self.renew(array);' ''
    "$1" 'bounds: <= is taken for <' procedural $analysis/inequalities.rs \
        'Comparison::Equal => Some(0),' 'Comparison::Equal => Some(factor.abs()),'
    "$1" 'prover: a step of an induction uses a later test' procedural $analysis/inequalities.rs \
        '!this.may_mix_iterations(term.value, other)' '!this.may_mix_iterations(term.value, other) || true'
    "$1" "prover: an inner loop's hypothesis outlives it" procedural $analysis/inequalities.rs \
        'it.within <= within' 'it.within <= within || true'
    "$1" 'peel: a test with effects is repeated' impcore $passes/peel.rs \
        'op.is_write() || op.is_io()' 'op.is_loop()'
    "$1" 'inline: a local keeps its last value' procedural $passes/inline.rs \
        'needs_zero.then(' '(needs_zero && false).then('
    "$1" 'localize: a phi hides a read' procedural $analysis/values/mod.rs \
        '*self.origin(value) == Origin::Phi {' 'phis.is_empty() && *self.origin(value) == Origin::Phi {'
    "$1" 'interchange: a dependence is ignored' procedural $passes/interchange.rs \
        '.any(is_count) {' '.any(|it| is_count(it) || true) {'
    "$1" 'narrow: 1 more fits into a type' procedural $passes/narrow.rs \
        'Storage::holding(values)' 'Storage::holding([values.low, values.high.max(1) - 1].into())'
    "$1" 'pad: a row loses elements' procedural src/middle/core_tree/function.rs \
        '*row += self.padding' '*row -= self.padding * 7'
    "$1" 'hoist: equal indices are taken to differ' procedural $analysis/inequalities.rs \
        '(-1, more)], 1)' '(-1, more)], 0)'
    "$1" 'separate: an iteration runs twice' procedural $passes/separate.rs \
        'b.wrapping(Arithmetic::Add, to, 1)' '{ let more = b.compare(Less, from, to); let step = b.if_else(more, 0, 1); b.wrapping(Arithmetic::Add, to, step) }'
    "$1" 'select: an inner arm forgets the outer test' procedural $passes/select/predicate.rs \
        'Logic::BitAnd' 'Logic::BitOr'
    "$1" "select: any check is taken for the array's" procedural $passes/select/predicate.rs \
        'Interval::from(checked).is_within(bounds.into())' '!Interval::from(checked).is_empty()'
    "$1" 'annotate: a comparison is too narrow' procedural $passes/annotate.rs \
        'ranges.of_node(operands[0]).join(ranges.of_node(operands[1]))' 'ranges.of_node(operands[0])'
    "$1" 'divide: a negative dividend takes the reciprocal' procedural $passes/divide/mod.rs \
        'f.require(x, dividend, Interval::NOT_NEGATIVE);' ''
    "$1" 'promote: a callee misses a store' procedural $passes/promote.rs \
        '!calls.uses(Slot::Global(it))' '!calls.writes.contains(Slot::Global(it))'
    # These take away the guards against LLVM's own faults. The division needs AVX-512 to go wrong.
    for language in procedural impcore; do
        "$1" "LLVM 22 runs indvars on $language" "$language" src/back/llvm/pipeline/faults.rs \
            'major() == 22' 'major() == 0'
    done
    "$1" 'LLVM vectorizes divisions' procedural src/back/llvm/pipeline/vectorizable.rs \
        'Some(Reason::Division)' 'None'
    TINYC_LLVM=$llvm23 "$1" 'LLVM 23 vectorizes last values' procedural \
        src/back/llvm/pipeline/vectorizable.rs 'Some(Reason::CarriedValue)' 'None'
}

check_fit() {
    local description=$1 file=$3 right=$4
    if [[ $(grep --count --fixed-strings -- "$right" "$project/$file") != 1 ]]; then
        echo "the fault '$description' needs exactly one line of $file to hold: $right" >&2
        exit 1
    fi
}

# A fault that does not compile has not been caught, so that ends the script.
differential() {
    if ! (cd "$copy" && cargo test --test differential --no-run) >"$log" 2>&1; then
        cat "$log" >&2
        exit 1
    fi
    (cd "$copy" && cargo test --quiet --test differential -- "$@") >"$log" 2>&1
}

try_fault() {
    local description=$1 language=$2 file=$3 right=$4 wrong=$5 source
    [[ $description == *"$selection"* ]] || return 0
    source=$(<"$copy/$file")
    printf '%s\n' "${source/"$right"/"$wrong"}" >"$copy/$file"
    if ! differential "$language" --count 3000 && grep --quiet ' is wrong on ' "$log"; then
        echo "CAUGHT: $description"
        sed -n '/ is wrong on /,/^--- the comments/{/^--- the comments/!s/^/    /p}' "$log"
    else
        echo "MISSED: $description"
        missed=$((missed + 1))
    fi
    printf '%s\n' "$source" >"$copy/$file"
}

for_each_fault check_fit
[[ ${1-} == --dry-run ]] && exit

rm -rf "$copy"
mkdir -p "$copy"
tar --create --directory "$project" --exclude=./target --exclude=./fuzz --exclude=./.git . |
    tar --extract --directory "$copy" --touch
if ! differential; then
    cat "$log" >&2
    echo 'the test fails with no fault planted' >&2
    exit 1
fi

missed=0 selection=${1-}
for_each_fault try_fault
echo "$missed missed"
((missed == 0))
