% Floating-point arithmetic: the points of a grid that stay in the Mandelbrot set.

top :- aggregate_all(count, ( between(-20, 9, I), between(-10, 10, J), X is I / 10.0, Y is J / 10.0, stays(50, X, Y, X, Y) ), N), N > 100.

stays(0, _, _, _, _) :- !.
stays(N, X, Y, CX, CY) :-
    X * X + Y * Y =< 4.0,
    NX is X * X - Y * Y + CX, NY is 2.0 * X * Y + CY, M is N - 1,
    stays(M, NX, NY, CX, CY).
