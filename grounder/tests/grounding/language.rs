//! The meaning of each construct.

use crate::run::{check, error};

#[test]
fn matching_solves_linear_terms() {
    check(&[
        ("v(9). x(X) :- v(4*X+1). y(Y) :- v(2*Y). z(Z) :- v(3-Z). #show x/1. #show y/1. #show z/1.", "{x(2) z(-6)}"),
        ("v(k;4). n(X) :- v(-X). #show n/1.", "{n(-4) n(-k)}"),
        ("v(f(1,2),4). v(f(3,1),5). v(g,6). r(A) :- v(f(A,B),B*B). #show r/1.", "{r(1)}"),
        ("r(A,B) :- (A,g(B)) = (3,g(A+1)).", "{r(3,4)}"),
        ("r(A,B) :- 1 <= A, A < B, A+B = 5.", "{r(1,4) r(2,3)}"),
    ]);
}

#[test]
fn integers_are_exact_and_undefined_terms_drop_their_instance() {
    check(&[
        ("r(2**64, 2**31-1+1).", "{r(18446744073709551616,2147483648)}"),
        ("v(2**70;1). r(S) :- S = #sum{V : v(V)}. #show r/1.", "{r(1180591620717411303425)}"),
        ("r(X-2**63) :- X = 2**63-2..2**63-1.", "{r(-1) r(-2)}"),
        ("v(0;2;k). r(6/X) :- v(X). s(X) :- v(X), not t(X+1). #show r/1. #show s/1.", "{r(3) s(0) s(2)}"),
        ("v(k;1). #count{X+1 : c(X) : v(X)}. #show c/1.", "{} {c(1)}"),
        ("v(k). #sum{X : c(X) : v(X)}. #show c/1.", "{}"),
    ]);
}

#[test]
fn long_scans_lose_no_row() {
    let values = "v(1..100; k; 2**40; \"s\"). #show r/1.";
    check(&[
        (&format!("{values} r(X) :- v(X), X\\32 = 0."), "{r(1099511627776) r(32) r(64) r(96)}"),
        (&format!("{values} r(X) :- v(X), v(Y), X > 97, Y != X, |X-Y|*X = 99*33."), "{r(99)}"),
        ("r(X) :- X = -70..70, X*X = 4900.", "{r(-70) r(70)}"),
        (&format!("{values} w(99). r(Y) :- w(X), v(Y), X < Y, Y <= k."), "{r(100) r(1099511627776) r(k)}"),
    ]);
}

#[test]
fn pools_and_intervals_depend_on_their_place() {
    check(&[
        ("v(2). some :- v(1..2). all :- v(X) : X = 1..2.", "{some v(2)}"),
        ("{c(1;2)} = 1.", "{c(1)} {c(2)}"),
        ("c(1..2) ; d.", "{c(1) c(2)} {d}"),
        ("c(X) : X = 1..2 ; d.", "{c(1)} {c(2)} {d}"),
        ("{k}. c(1..2) : k ; d.", "{c(1) c(2) k} {d} {d k}"),
    ]);
}

#[test]
fn aggregates_range_over_sets_of_tuples() {
    check(&[
        ("{x;y}. r(S) :- S = #sum{2,1 : x; 2,1 : y; -3 : y}.", "{r(-1) x y} {r(-1) y} {r(0)} {r(2) x}"),
        ("{x;y}. r(M) :- M = #max{1 : x; k : y}.", "{r(#inf)} {r(1) x} {r(k) x y} {r(k) y}"),
        ("{x;y}. :- #min{1 : x; 2 : y} != 2.", "{y}"),
        ("x. r(N) :- N = {x; x; not y; not not x}.", "{r(3) x}"),
        ("v(1..2). r(A,B) :- A = #count{X : v(X)}, B = #sum{X*A : v(X)}. #show r/2.", "{r(2,6)}"),
        ("r(0). r(K+1) :- r(K), not #count{X : X = 1..K} > 1.", "{r(0) r(1) r(2)}"),
    ]);
}

#[test]
fn recursion_through_aggregates_gives_no_self_support() {
    check(&[
        ("x :- #count{1 : x} > 0.", "{}"),
        ("x :- not #count{1 : x} = 0.", "{} {x}"),
        ("x :- #sum{2,a : x; -2,b : x} >= 0.", "{x}"),
        ("x :- #count{1 : x; 2 : y} != 1. x :- y. y :- x.", "{x y}"),
        ("{y}. x :- #sum{-1 : x} <= -1.", "{} {y}"),
        ("x :- #sum{-1 : not x} >= 0.", "{} {x}"),
        ("x :- x : x.", "{x}"),
        ("e(1,3;2,3;3,4;5,5). d(Y) :- Y = 1..5, d(X) : e(X,Y). #show d/1.", "{d(1) d(2) d(3) d(4)}"),
    ]);
}

#[test]
fn negation_of_every_kind() {
    check(&[
        ("v(1,f(2)). x :- not v(1,f(_)). y :- not v(2,_). #show x/0. #show y/0.", "{y}"),
        ("x :- not not x.", "{} {x}"),
        ("{x}. not x.", "{}"),
        ("{x; -x}.", "{} {-x} {x}"),
        ("x :- not y. y :- not x. z :- x, not z.", "{y}"),
    ]);
}

#[test]
fn constants_and_shown_terms() {
    check(&[
        ("#const a = b*2. #const b = 4. r(a,f(b),-b). a.", "{a r(8,f(4),-4)}"),
        ("{x;y}. #show x/0. #show x : y.", "{} {x} {x} {x}"),
        ("#external e. [free] #external f. [true] f :- e.", "{} {e f}"),
    ]);
}

#[test]
fn errors_name_their_cause() {
    assert_eq!(error("r(X) :- not v(X)."), "unsafe variable `X`");
    assert_eq!(error("r :- #count{Y : v(X,Y)} > Z, not v(X)."), "unsafe variables `Z`, `X`");
    assert_eq!(error("#program later. r(X)."), "unsafe variable `X`");
    assert!(error("#const a = b. #const b = f(a).").starts_with("cyclic constant definition"));
    assert!(error("r(2**10**9).").starts_with("integer too large"));
    assert!(error("{x;y}. :- #sum{2**62 : x; 2**62,k : y} > 1.").contains("must fit 64 bits"));
}
