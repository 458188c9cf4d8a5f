% Atoms and exceptions: makes words, takes them apart, and throws at each palindrome.

top :- aggregate_all(count, ( between(1, 3000, N), catch(( check(N), fail ), palindrome(_), true) ), 128).

check(N) :-
    atomic_list_concat([w, N, w], Word), atom_length(Word, Length), Inner is Length - 2,
    sub_atom(Word, 1, Inner, _, Digits), atom_chars(Digits, Chars),
    ( reverse(Chars, Chars) -> throw(palindrome(Word)) ; true ).
