% Place n queens on an n by n board so that none attacks another.
%
%   anset solve examples/queens.lp
%   anset solve examples/queens.lp -c n=10 -q 0

#const n = 8.

% One queen in each row, and one in each column.
1 { queen(Row, 1..n) } 1 :- Row = 1..n.
1 { queen(1..n, Column) } 1 :- Column = 1..n.

% Along a diagonal, either the sum or the difference of row and column stays the same.
:- 2 { queen(Row, Sum - Row) }, Sum = 2..2*n.
:- 2 { queen(Row, Row - Difference) }, Difference = 1-n..n-1.
