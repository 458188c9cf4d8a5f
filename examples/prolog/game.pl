% A player who cannot move loses. Under tabling, a position from which neither side can force a win is undefined.
%
%   anset query examples/prolog/game.pl --goal 'wins(Position)'

:- table wins/1.

wins(Position) :- move(Position, Next), not wins(Next).

move(a, b).
move(b, a).
move(c, a).
move(c, d).
