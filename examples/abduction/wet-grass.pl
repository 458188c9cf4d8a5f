% Why is the grass wet on a sunny day? Only the sprinkler explains it.
%
%   anset abduce examples/abduction/wet-grass.pl --goal wet_grass

abducible_predicate(rained).
abducible_predicate(sprinkler).

wet_grass :- rained.
wet_grass :- sprinkler.

sunny.
false :- rained, sunny.
