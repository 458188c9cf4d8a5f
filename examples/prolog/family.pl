% Recursion, lists and sound negation.
%
%   anset query examples/prolog/family.pl --goal 'line(ada, Heir, Line)'
%   anset query examples/prolog/family.pl --goal 'childless(Who)'

parent(ada, ben).
parent(ada, cleo).
parent(ben, dan).

line(Elder, Heir, [Elder, Heir]) :- parent(Elder, Heir).
line(Elder, Heir, [Elder|Rest]) :- parent(Elder, Child), line(Child, Heir, Rest).

has_child(Person) :- parent(Person, _).

% The negation waits until parent/2 has bound Person.
childless(Person) :- not has_child(Person), parent(_, Person).
