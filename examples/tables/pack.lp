% The most valuable load within a weight limit. The items come from a table:
%   anset solve examples/tables/pack.lp --facts item=examples/tables/items.csv

#const limit=3000.

{ pack(I,G) } :- item(I,G,_).
:- #sum { G,I : pack(I,G) } > limit.
#maximize { V,I : pack(I,_), item(I,_,V) }.

#show pack/2.
