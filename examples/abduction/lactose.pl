% At which levels of its two sugars can E. coli live on lactose? There are two answers.
% No grounder takes the rules for express/1, since nothing binds their X.
%
%   anset abduce examples/abduction/lactose.pl --goal 'feeds_on(lactose)'

abducible_predicate(amount).

feeds_on(lactose) :- makes(permease), makes(galactosidase).
makes(Enzyme) :- encodes(Gene, Enzyme), express(Gene).

encodes(lac(y), permease).
encodes(lac(z), galactosidase).

express(lac(X)) :- amount(glucose, low), amount(lactose, hi).
express(lac(X)) :- amount(glucose, medium), amount(lactose, medium).

% A sugar has one level at a time.
false :- amount(Sugar, Level), amount(Sugar, Other), Level \= Other.
