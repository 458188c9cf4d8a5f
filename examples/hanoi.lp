% The towers of Hanoi, planned one step further at a time until the goal is reached.
%
%   anset solve examples/hanoi.lp -c discs=3

#include <incmode>.
#const discs = 3.
#show move/3.

% Their rules come with later steps, which is no cause for a warning.
#defined move/3.
#defined on/3.

#program base.
peg(left; middle; right).
disc(1..discs).
on(D, left, 0) :- disc(D).

% This part is ground for t = 1, 2, ...
#program step(t).
1 { move(D, P, t) : disc(D), peg(P), not on(D, P, t-1) } 1.
moved(D, t) :- move(D, _, t).
on(D, P, t) :- move(D, P, t).
on(D, P, t) :- on(D, P, t-1), not moved(D, t).

% A disc can neither leave nor join a peg that holds a smaller one.
:- moved(D, t), on(D, P, t-1), on(Smaller, P, t-1), Smaller < D.
:- move(D, P, t), on(Smaller, P, t-1), Smaller < D.

% query(t) holds for the newest step only.
#program check(t).
:- query(t), disc(D), not on(D, right, t).
