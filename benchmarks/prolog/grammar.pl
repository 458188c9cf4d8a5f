% Prints a large expression, and parses and evaluates it with a grammar.

top :- text(11, Codes, []), phrase(sum(Value), Codes), !, Value =:= 4096.

text(0) --> !, "2".
text(N) --> { M is N - 1 }, "(", text(M), "+1*", text(M), ")".

sum(Value) --> product(First), more_terms(First, Value).
more_terms(Left, Value) --> "+", !, product(Right), { Next is Left + Right }, more_terms(Next, Value).
more_terms(Value, Value) --> [].
product(Value) --> factor(First), ( "*" -> product(Rest), { Value is First * Rest } ; { Value = First } ).
factor(Value) --> "(", !, sum(Value), ")".
factor(Value) --> [Code], { Code >= 0'0, Code =< 0'9, Value is Code - 0'0 }.
