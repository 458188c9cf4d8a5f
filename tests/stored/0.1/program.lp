1 { pick(1..4) } 2.
left ; right :- 3 #sum { X : pick(X) }.
label("a \"b\"", f(-1, (2, x))) :- left.
:- pick(1), pick(4).
