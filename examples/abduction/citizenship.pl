% How can Nadia be a citizen, if she is known not to live in the country? There are two ways.
%
%   anset abduce examples/abduction/citizenship.pl --goal 'citizen(nadia)'

abducible_predicate(born_here).
abducible_predicate(born_abroad).
abducible_predicate(resident).
abducible_predicate(naturalised).
abducible_predicate(registered).

citizen(ilse).
citizen(Person) :- born_here(Person).
citizen(Person) :- born_abroad(Person), resident(Person), naturalised(Person).
citizen(Person) :- born_abroad(Person), parent(Parent, Person), citizen(Parent), registered(Person).

parent(ilse, nadia).

false :- resident(nadia).
false :- born_here(Person), born_abroad(Person).
