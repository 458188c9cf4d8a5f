% A square with a roof.

node(a; b; c; d; top).
edge(a, b; b, c; c, d; d, a).
edge(c, top; d, top).
