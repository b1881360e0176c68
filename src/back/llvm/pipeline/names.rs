//! Names to suggest. LLVM's C interface cannot list its passes, of which there are many more.

pub const GROUPS: [&str; 5] = ["module", "cgscc", "function", "loop", "loop-mssa"];

pub const PASSES: &str = "\
    adce aggressive-instcombine always-inline argpromotion attributor bdce break-crit-edges \
    called-value-propagation callsite-splitting consthoist constmerge constraint-elimination \
    correlated-propagation dce deadargelim default dfa-jump-threading div-rem-pairs \
    dot-callgraph dot-cfg dot-dom dse early-cse fix-irreducible flatten-cfg function-attrs \
    globaldce globalopt gvn gvn-hoist gvn-sink hotcoldsplit indvars inferattrs inline \
    instcombine instnamer instsimplify ipsccp irce jump-threading lcssa licm loop-deletion \
    loop-distribute loop-flatten loop-fusion loop-idiom loop-instsimplify loop-interchange \
    loop-reduce loop-rotate loop-simplify loop-simplifycfg loop-sink loop-unroll \
    loop-unroll-and-jam loop-unroll-full loop-vectorize lower-switch lto mem2reg memcpyopt \
    mergefunc mergereturn mldst-motion nary-reassociate newgvn partial-inliner print reassociate \
    reg2mem sccp simple-loop-unswitch simplifycfg sink slp-vectorizer slsr speculative-execution \
    sroa strip strip-dead-prototypes structurizecfg tailcallelim unify-loop-exits vector-combine \
    verify";
