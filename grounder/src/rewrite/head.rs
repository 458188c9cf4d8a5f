//! Rules, by the kind of their head.

use anset_syntax::Span;
use anset_syntax::ast::{self, AggregateFunction, BodyLiteral, Head, LiteralKind, Sign};

use super::Rewriter;
use super::aggregate::{Element, variables_in};
use crate::Role;
use crate::aggregate::Disjunction;
use crate::rule::{Atom, Effect, Goal, Term, Test};

/// A literal of a head, with its condition.
type Member<'a> = (&'a ast::Literal, &'a [ast::Literal]);
/// A member of a choice, with its tuple.
type Alternative<'a> = (Member<'a>, &'a [ast::Term]);

impl Rewriter<'_> {
    pub(super) fn source_rule(&mut self, head: &Head, body: &[BodyLiteral]) {
        match head {
            Head::Literal(literal) => self.disjunction(&[(literal, &[])], body),
            Head::Disjunction(elements) => {
                let members: Vec<_> =
                    elements.iter().map(|element| (&element.literal, &element.condition[..])).collect();
                self.disjunction(&members, body);
            }
            Head::Choice(choice) => {
                let members =
                    choice.elements.iter().map(|element| ((&element.literal, &element.condition[..]), &[][..]));
                self.choice(members, AggregateFunction::Count, &choice.guards, choice.span, body, |this| {
                    this.counted_literals(&choice.elements)
                });
            }
            Head::Aggregate(function, aggregate) => {
                let elements = aggregate.elements.iter();
                let members =
                    elements.clone().map(|element| ((&element.literal, &element.condition[..]), &element.tuple[..]));
                let tuples = elements.map(|element| (&element.tuple, Some(&element.literal), &element.condition));
                self.choice(members, *function, &aggregate.guards, aggregate.span, body, |this| {
                    this.tuples(*function, tuples)
                });
            }
        }
    }

    fn disjunction(&mut self, members: &[Member], body: &[BodyLiteral]) {
        let atoms = members.iter().filter_map(|&(literal, condition)| Some((derivable(literal)?, condition)));
        let others = members.iter().filter(|(literal, _)| derivable(literal).is_none());
        let shifted: Vec<_> = others.map(|&member| complement(member)).collect();
        self.body(body.iter().chain(&shifted), atoms.clone().next().is_some());
        // Disjunction distributes over conjunction, so a pool or an interval here may copy the whole rule.
        let plain = atoms.clone().filter(|(_, condition)| condition.is_empty());
        let head: Vec<_> = plain.map(|(atom, _)| self.atom(atom)).collect();
        let conditional: Vec<_> = atoms.filter(|(_, condition)| !condition.is_empty()).collect();
        if conditional.is_empty() {
            self.plain_rule(head);
        } else {
            self.conditional_disjunction(head, &conditional);
        }
    }

    /// `h :- B, not h.` is a constraint, and `h :- B, not not h.` is a choice. Three-valued semantics need the loops.
    fn plain_rule(&mut self, head: Vec<Atom>) {
        let reads_head = |test| {
            let is_head = |goal: &Goal| goal.as_atom().is_some_and(|goal| goal.test == test && head[0] == goal.atom);
            if head.len() == 1 && !self.options.keep_loops { self.draft.goals.iter().position(is_head) } else { None }
        };
        let is_verbatim = self.options.three_valued || self.options.keep_loops;
        if head.is_empty() || (!is_verbatim && reads_head(Test::Not).is_some()) {
            self.finish(Effect::Derive, Role::Constraint, Vec::new());
        } else if let Some(position) = reads_head(Test::NotNot) {
            self.draft.goals.remove(position);
            self.finish(Effect::Choose, Role::Choice, head);
        } else {
            self.finish(Effect::Derive, Role::Rule, head);
        }
    }

    /// A choice for each element, and a constraint for the bounds.
    fn choice<'m>(
        &mut self,
        members: impl Iterator<Item = Alternative<'m>>,
        function: AggregateFunction,
        guards: &[ast::Guard],
        span: Span,
        body: &[BodyLiteral],
        elements: impl FnOnce(&mut Self) -> Vec<Element>,
    ) {
        self.body(body.iter(), true);
        let mut guards = self.guards(guards);
        // An undefined bound drops the choices too.
        for (_, term) in guards.iter_mut().filter(|(_, term)| term.computes()) {
            let value = Term::Variable(self.declare(None, span));
            let operation = std::mem::replace(term, value.clone());
            self.draft.goals.push(Goal::Compare(ast::Relation::Equal, [value, operation]));
        }
        let (body, globals) = (self.draft.goals.clone(), self.draft.variables.len());
        let mut unconditional = Vec::new();
        for ((literal, condition), tuple) in members {
            let Some(atom) = derivable(literal) else { continue };
            self.in_scope(|this| {
                let atom = this.atom(atom);
                this.literals(condition);
                // An element whose tuple is ignored chooses nothing.
                let terms = this.tuple(function, tuple).into_iter().filter(|term| term.as_symbol().is_none());
                this.draft.goals.extend(terms.map(Goal::defined));
                let is_plain = this.draft.goals.is_empty() && this.draft.variables.len() == globals;
                if is_plain && !atom.arguments.iter().any(Term::computes) {
                    unconditional.push(atom);
                } else {
                    this.draft.goals.splice(0..0, body.iter().cloned());
                    this.finish(Effect::Choose, Role::Choice, vec![atom]);
                }
            });
        }
        if !unconditional.is_empty() {
            self.add(self.rule(Effect::Choose, Role::Choice, unconditional, body), &[]);
        }
        let elements = if guards.is_empty() { Vec::new() } else { elements(self) };
        if guards.is_empty() {
            // The body must be safe even if there is nothing to choose.
            self.make_safe(&mut self.rule(Effect::Derive, Role::Bounds, Vec::new(), self.draft.goals.clone()), &[]);
        } else {
            let violated = self.draft_aggregate(Sign::Not, function, guards, elements, span);
            self.place_aggregates(vec![violated], false);
            self.finish(Effect::Derive, Role::Bounds, Vec::new());
        }
    }

    /// Makes the rules that fill the relations of a [`Disjunction`].
    fn conditional_disjunction(&mut self, plain: Vec<Atom>, conditional: &[(&ast::Atom, &[ast::Literal])]) {
        let globals = self.draft.variables.len();
        let mut disjuncts: Vec<(Element, Vec<(Atom, Element)>)> = Vec::new();
        let outer = std::mem::take(&mut self.draft.goals);
        for atom in &plain {
            disjuncts
                .push((self.element(0, Vec::new()), vec![(atom.clone(), self.element(0, atom.arguments.to_vec()))]));
        }
        self.draft.goals = outer;
        for &(atom, condition) in conditional {
            self.in_scope(|this| {
                this.literals(condition);
                let mut members = Vec::new();
                this.in_scope(|this| {
                    let atom = this.atom(atom);
                    members.push((atom.clone(), this.element(0, atom.arguments.into())));
                });
                let shared =
                    variables_in(members.iter().map(|(_, member)| member), globals..this.draft.variables.len());
                disjuncts.push((this.element(0, shared.into_iter().map(Term::Variable).collect()), members));
            });
        }
        let members = disjuncts.iter().flat_map(|(_, members)| members).map(|(_, member)| member);
        let key = variables_in(disjuncts.iter().map(|(condition, _)| condition).chain(members), 0..globals);
        let body = self.auxiliary_atom("disjunction", key.iter().copied().map(Term::Variable).collect());
        let width = key.len() + disjuncts.iter().map(|(condition, _)| condition.terms.len()).max().unwrap_or(0);
        let conditions = self.database.auxiliary("condition", width + 1, self.symbols);
        let offered = self.database.auxiliary("disjunct", width + 2, self.symbols);
        for (tag, (mut condition, members)) in (0..).zip(disjuncts) {
            let mut arguments: Vec<_> = body.arguments.iter().cloned().chain(condition.terms.drain(..)).collect();
            arguments.resize(width, Term::Symbol(0.into()));
            arguments.push(Term::Symbol(self.symbols.integer(tag)));
            let disjunct = Atom { predicate: conditions, arguments: arguments.clone().into() };
            self.add_element(Effect::Collect, Role::Auxiliary, vec![disjunct.clone()], &body, condition);
            for (atom, member) in members {
                let arguments = arguments.iter().cloned().chain([self.atom_as_term(&atom)]).collect();
                let head = vec![atom, Atom { predicate: offered, arguments }];
                self.add_element(Effect::Offer, Role::Disjunct, head, &disjunct, member);
            }
        }
        let statement = self.draft.statement;
        self.lowered.disjunctions.push(Disjunction { bodies: body.predicate, conditions, offered, statement });
        self.finish(Effect::Collect, Role::Auxiliary, vec![body]);
    }
}

fn derivable(literal: &ast::Literal) -> Option<&ast::Atom> {
    match &literal.kind {
        LiteralKind::Atom(atom) if literal.sign == Sign::Positive => Some(atom),
        _ => None,
    }
}

/// What a head literal that derives nothing becomes in the body.
fn complement((literal, condition): Member) -> BodyLiteral {
    let sign = if literal.sign == Sign::Not { Sign::NotNot } else { Sign::Not };
    let literal = ast::Literal { sign, ..literal.clone() };
    if condition.is_empty() {
        BodyLiteral::Literal(literal)
    } else {
        BodyLiteral::Conditional(ast::Conditional { literal, condition: condition.to_vec() })
    }
}
