% Text and output.

atom_number(Text, N) :- ( var(Text) -> must_be(number, N), atom_string(N, S), atom_string(Text, S) ; '$to_number'(Text, N) ).
number_string(N, S) :- ( var(S) -> atom_string(N, S) ; split_string(S, "", " \t\n\r\f\v", [Digits]), '$to_number'(Digits, N) ).
string_to_atom(S, Atom) :- atom_string(Atom, S).
text_to_string(Text, S) :- string_codes(Text, Codes), string_codes(S, Codes).
term_to_atom(Term, Atom) :- ( var(Atom) -> '$quoted'(Term, atom(Atom)) ; atom_to_term(Atom, Term, _) ).
term_string(Term, S) :- ( var(S) -> '$quoted'(Term, string(S)) ; atom_to_term(S, Term, _) ).
'$quoted'(Term, Sink) :- \+ ground(Term), !, copy_term_nat(Term, Copy), numbervars(Copy), '$quoted'(Copy, Sink).
'$quoted'(Term, Sink) :- format(Sink, "~q", [Term]).

atom_concat(A, B, Whole) :- '$concat'(atom, A, B, Whole).
string_concat(A, B, Whole) :- '$concat'(string, A, B, Whole).
'$concat'(Form, A, B, Whole) :-
    (   nonvar(A), nonvar(B) -> '$join'(Form, [A, B], '', Whole)
    ;   nonvar(B) -> '$part'(Form, Whole, N, _, 0, B), '$slice'(Form, Whole, 0, N, A)
    ;   '$part'(Form, Whole, 0, N, After, A), '$slice'(Form, Whole, N, After, B)
    ).
atomic_list_concat(Parts, Whole) :- '$join'(atom, Parts, '', Whole).
atomic_list_concat(Parts, Separator, Whole) :-
    (   ground(Parts) -> '$join'(atom, Parts, Separator, Whole)
    ;   atom_length(Separator, 0) -> instantiation_error(Parts)
    ;   '$split'(Whole, Separator, Parts)
    ).

sub_atom(Text, Before, Length, After, Part) :- '$part'(atom, Text, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$part'(string, Text, Before, Length, After, Part).
'$part'(Form, Text, Before, Length, After, Part) :-
    integer(Before), integer(Length), !,
    atom_length(Text, Total), After is Total - Before - Length,
    Before >= 0, Length >= 0, After >= 0,
    '$slice'(Form, Text, Before, Length, Part).
'$part'(Form, Text, Before, Length, After, Part) :-
    atom_length(Text, Total),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    (   nonvar(Before) -> true
    ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After
    ;   nonvar(Part) -> '$occurrences'(Text, Part, Starts), member(Before, Starts)
    ;   between(0, Total, Before)
    ),
    Room is Total - Before,
    ( var(Length), nonvar(After) -> Length is Room - After ; true ),
    Before >= 0, between(0, Room, Length), After is Room - Length,
    '$slice'(Form, Text, Before, Length, Part).
string_code(Index, Text, Code) :- Before is Index - 1, sub_atom(Text, Before, 1, _, Char), char_code(Char, Code).
normalize_space(Sink, Text) :-
    White = " \t\n\r\f\v", split_string(Text, White, White, Words),
    atomic_list_concat(Words, ' ', Atom), format(Sink, "~a", [Atom]).

% An unbound character ranges over ASCII.
char_type(Char, Type) :- '$character_type'(char, Char, Type).
code_type(Code, Type) :- '$character_type'(code, Code, Type).
'$character_type'(Form, X, Type) :-
    ( var(X) -> between(0, 127, Code), char_code(Char, Code), '$in_form'(Form, Char, X) ; '$as_char'(X, Char) ),
    '$type_of_char'(Type, Char, Form).
'$type_of_char'(Type, Char, _) :- \+ compound(Type), !, '$has_class'(Char, Type).
'$type_of_char'(digit(Weight), Char, _) :- !, '$has_class'(Char, digit), atom_number(Char, Weight).
'$type_of_char'(upper(X), Char, Form) :- !, '$has_class'(Char, upper), downcase_atom(Char, Lower), '$in_form'(Form, Lower, X).
'$type_of_char'(lower(X), Char, Form) :- !, '$has_class'(Char, lower), upcase_atom(Char, Upper), '$in_form'(Form, Upper, X).
'$type_of_char'(to_lower(X), Char, Form) :- !, downcase_atom(Char, Lower), '$in_form'(Form, Lower, X).
'$type_of_char'(to_upper(X), Char, Form) :- !, upcase_atom(Char, Upper), '$in_form'(Form, Upper, X).
'$type_of_char'(Type, _, _) :- domain_error(char_type, Type).
'$as_char'(X, Char) :- ( integer(X) -> char_code(Char, X) ; atom_chars(X, [Char]) ).
'$in_form'(_, Char, X) :- nonvar(X), !, '$as_char'(X, Char).
'$in_form'(char, Char, Char).
'$in_form'(code, Char, Code) :- char_code(Char, Code).

print(Term) :- writeq(Term).
writeln(Term) :- write(Term), nl.
write_canonical(Term) :-
    copy_term_nat(Term, Copy), numbervars(Copy),
    write_term(Copy, [quoted(true), ignore_ops(true), numbervars(true)]).
tab(Count) :- N is max(0, Count), format("~*c", [N, 0' ]).
put(Char) :- put_char(Char).
format(Template) :- format(Template, []).
print_message(_, Message) :- format(user_error, "~q~n", [Message]).

current_output(user_output).
nl(Stream) :- '$output_to'(Stream, nl).
tab(Stream, N) :- '$output_to'(Stream, tab(N)).
put_char(Stream, Char) :- '$output_to'(Stream, put_char(Char)).
write(Stream, Term) :- '$output_to'(Stream, write(Term)).
writeln(Stream, Term) :- '$output_to'(Stream, (write(Term), nl)).
writeq(Stream, Term) :- '$output_to'(Stream, writeq(Term)).
write_term(Stream, Term, Options) :- '$output_to'(Stream, write_term(Term, Options)).
flush_output(Stream) :- '$output_to'(Stream, flush_output).
format(Sink, Template, Arguments) :- '$output_to'(Sink, format(Template, Arguments)).
'$output_to'(Sink, G) :-
    (   Sink == user_output -> call(G)
    ;   Sink == user_error -> with_output_to(string(Text), G), '$write_error'(Text)
    ;   atom(Sink) -> existence_error(stream, Sink)
    ;   with_output_to(Sink, G)
    ).
with_output_to(Sink, G) :-
    must_be(compound, Sink),
    '$begin_capture',
    ( call(G) -> '$end_capture'(Text) ; '$end_capture'(_), fail ),
    '$deliver'(Sink, Text).
'$deliver'(string(S), Text) :- !, S = Text.
'$deliver'(atom(A), Text) :- !, atom_string(Atom, Text), A = Atom.
'$deliver'(codes(Codes), Text) :- !, string_codes(Text, Codes).
'$deliver'(chars(Chars), Text) :- !, string_chars(Text, Chars).
'$deliver'(Sink, _) :- domain_error(output_sink, Sink).

listing(Which) :-
    ( atom(Which) -> Name = Which ; Which = Name/Arity ),
    forall(current_predicate(Name/Arity),
           ( functor(Head, Name, Arity), forall(clause(Head, Body), portray_clause((Head :- Body))), nl )).
portray_clause(Clause) :-
    copy_term_nat(Clause, Copy), numbervars(Copy),
    (   Copy = (Head :- true) -> '$portray'(Head, 1199)
    ;   Copy = (Head :- Body) -> '$portray'(Head, 1199), write(' :-'), '$portray_goals'(Body)
    ;   '$portray'(Copy, 1200)
    ),
    write('.\n').
'$portray_goals'((A, B)) :- !, '$portray_goals'(A), write(','), '$portray_goals'(B).
'$portray_goals'(G) :- write('\n    '), '$portray'(G, 999).
'$portray'(Term, Priority) :- write_term(Term, [quoted(true), numbervars(true), spacing(next_argument), priority(Priority)]).
