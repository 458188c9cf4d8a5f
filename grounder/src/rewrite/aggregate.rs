//! Aggregates and conditional literals, as rules that fill the relations of an [`Aggregate`].

use anset_syntax::ast::{self, AggregateFunction, LiteralKind, Relation, Sign};
use anset_syntax::{Diagnostic, Severity, Span, Warning};
use anset_terms::Symbol;
use rustc_hash::FxHashMap;

use super::Rewriter;
use crate::Role;
use crate::aggregate::{Aggregate, AggregateId, Form, Question};
use crate::database::PredicateId;
use crate::report::suggest_constant;
use crate::rule::{Atom, Declaration, Effect, Goal, Rule, Term, Test, Variable, bind_to_fixpoint, variables_of};

/// A tuple and its condition, with a table of variables that starts with the global ones.
pub struct Element {
    /// Tuples with different tags differ, whatever their terms are.
    pub tag: usize,
    pub terms: Vec<Term>,
    pub goals: Vec<Goal>,
    pub variables: Vec<Declaration>,
}

pub struct AggregateDraft {
    content: Content,
    elements: Vec<Element>,
    guards: Vec<(Relation, Term)>,
    /// The global variables that occur in the elements.
    key: Vec<Variable>,
    span: Span,
}

enum Content {
    Function(Sign, AggregateFunction),
    /// The one element is a condition, and these are the ways in which its consequence can hold.
    Implication(Vec<Element>),
}

impl Rewriter<'_> {
    pub(super) fn element(&mut self, tag: usize, terms: Vec<Term>) -> Element {
        Element { tag, terms, goals: std::mem::take(&mut self.draft.goals), variables: self.draft.variables.clone() }
    }

    /// The elements of `#sum { tuple : literal : condition }`, where only a head has the literal.
    pub(super) fn tuples<'e>(
        &mut self,
        function: AggregateFunction,
        sources: impl Iterator<Item = (&'e Vec<ast::Term>, Option<&'e ast::Literal>, &'e Vec<ast::Literal>)>,
    ) -> Vec<Element> {
        let mut elements = Vec::new();
        let globals = self.draft.variables.len();
        for (tuple, literal, condition) in
            sources.filter(|source| function == AggregateFunction::Count || !source.0.is_empty())
        {
            self.in_scope(|this| {
                let terms = this.tuple(function, tuple);
                this.note_global_in_tuple(tuple, &terms, globals);
                this.literals(condition);
                literal.into_iter().for_each(|literal| this.literal(literal));
                elements.push(this.element(terms.len(), terms));
            });
        }
        elements
    }

    pub(super) fn tuple(&mut self, function: AggregateFunction, tuple: &[ast::Term]) -> Vec<Term> {
        let terms = self.terms(tuple);
        if let (AggregateFunction::Sum | AggregateFunction::SumPlus, [weight, ..]) = (function, &terms[..]) {
            self.draft.goals.push(Goal::Weight(weight.clone(), tuple[0].span));
        }
        terms
    }

    fn note_global_in_tuple(&mut self, tuple: &[ast::Term], terms: &[Term], globals: usize) {
        for (source, term) in tuple.iter().zip(terms) {
            let Some(&global) = variables_of([term]).first().filter(|first| first.index() < globals) else { continue };
            let name = self.describe(&Term::Variable(global));
            if !name.starts_with('#') {
                let message = "global variable in tuple of aggregate element:";
                let info = Diagnostic::new(Severity::Info(Warning::GlobalVariable), source.span, message);
                let cause = format!("`{name}` is fixed outside the aggregate, which thus sees only one value of it");
                self.reporter.report(info.subject(name).label(source.span, cause));
            }
        }
    }

    /// The elements of plain braces, which count distinct literals.
    pub(super) fn counted_literals(&mut self, sources: &[ast::Conditional]) -> Vec<Element> {
        let mut elements = Vec::new();
        let mut tags: FxHashMap<(Test, PredicateId), usize> = FxHashMap::default();
        for source in sources {
            // What is no atom counts once for each way to unpool its element.
            let mut own_tags: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
            self.in_scope(|this| {
                let (mut tag, mut terms, fresh) = (None, Vec::new(), elements.len());
                match &source.literal.kind {
                    LiteralKind::Comparison(first, guards) => terms = this.chain(source.literal.sign, first, guards),
                    _ => this.literal(&source.literal),
                }
                if let (LiteralKind::Atom(_), Some(Goal::Atom(goal))) = (&source.literal.kind, this.draft.goals.last())
                {
                    tag = Some(*tags.entry((goal.test, goal.atom.predicate)).or_insert(fresh));
                    terms = goal.atom.arguments.to_vec();
                }
                this.literals(&source.condition);
                let tag = tag.unwrap_or_else(|| *own_tags.entry(this.draft.pools.path.clone()).or_insert(fresh));
                elements.push(this.element(tag, terms));
            });
        }
        elements
    }

    /// A pool in the condition makes several conditional literals, and one in the literal means "some".
    pub(super) fn conditional(&mut self, source: &ast::Conditional, drafts: &mut Vec<AggregateDraft>) {
        let globals = self.draft.variables.len();
        self.in_scope(|this| {
            this.literals(&source.condition);
            let mut consequences = Vec::new();
            this.in_scope(|this| {
                this.literal(&source.literal);
                consequences.push(this.element(0, Vec::new()));
            });
            let shared = variables_in(&consequences, globals..this.draft.variables.len());
            let terms: Vec<_> = shared.into_iter().map(Term::Variable).collect();
            consequences.iter_mut().for_each(|consequence| consequence.terms.clone_from(&terms));
            let elements = vec![this.element(0, terms)];
            let key = variables_in(elements.iter().chain(&consequences), 0..globals);
            let span = source.literal.span.to(source.condition.last().unwrap_or(&source.literal).span);
            drafts.push(AggregateDraft {
                content: Content::Implication(consequences),
                elements,
                guards: Vec::new(),
                key,
                span,
            });
        });
    }

    pub(super) fn draft_aggregate(
        &mut self,
        sign: Sign,
        function: AggregateFunction,
        guards: Vec<(Relation, Term)>,
        elements: Vec<Element>,
        span: Span,
    ) -> AggregateDraft {
        let is_name = |&bound: &Symbol| self.symbols.as_function(bound).is_some_and(|name| name.arguments.is_empty());
        if !matches!(function, AggregateFunction::Min | AggregateFunction::Max)
            && let Some(bound) = guards.iter().filter_map(|(_, term)| term.as_symbol()).find(is_name)
        {
            let message = format!("the bound `{}` is not a number", self.symbols.display(bound));
            let info = Diagnostic::new(Severity::Info(Warning::Other), span, message);
            let info = info.label(span, "every number is less than a name");
            self.reporter.report(suggest_constant(info, &[bound], self.symbols));
        }
        let key = variables_in(&elements, 0..self.draft.variables.len());
        AggregateDraft { content: Content::Function(sign, function), elements, guards, key, span }
    }

    /// Adds a goal for each aggregate, in an order in which its global variables are bound before it.
    pub(super) fn place_aggregates(&mut self, mut drafts: Vec<AggregateDraft>, derives: bool) {
        while !drafts.is_empty() && !self.draft.goals.iter().any(Goal::is_never) {
            let mut bound = vec![false; self.draft.variables.len()];
            bind_to_fixpoint(&self.draft.goals, &mut bound);
            let is_test = |draft: &AggregateDraft| draft.guards.iter().all(|(_, term)| term.is_known(&bound));
            let ready =
                || drafts.iter().enumerate().filter(|(_, draft)| draft.key.iter().all(|key| bound[key.index()]));
            let test = ready().find(|(_, draft)| is_test(draft));
            if let Some((position, draft)) = test.or_else(|| ready().find(|(_, draft)| draft.assigns(&bound))) {
                let assigns = !is_test(draft);
                self.place(drafts.remove(position), assigns, &bound, derives);
            } else if !super::bounds::add_ranges(&mut self.draft.goals, &[], &bound) {
                let guards = drafts.iter().flat_map(|draft| &draft.guards).map(|(_, term)| term);
                let mut needed = variables_of(guards);
                needed.extend(drafts.iter().flat_map(|draft| &draft.key));
                let head = vec![Atom::over(self.database.auxiliary("unsafe", needed.len(), self.symbols), needed)];
                self.finish(Effect::Mark, Role::Aggregate, head);
                self.draft.goals.push(Goal::never());
            }
        }
    }

    fn place(&mut self, draft: AggregateDraft, assigns: bool, bound: &[bool], derives: bool) {
        let AggregateDraft { content, elements, guards, key, span } = draft;
        let bounds = guards.iter().filter(|_| !assigns).map(|(_, term)| term.clone());
        let mut question: Vec<Term> = key.iter().copied().map(Term::Variable).chain(bounds).collect();
        let domain = self.auxiliary_atom("asked", question.clone());
        let goals = self.possible_goals(bound);
        self.add(self.rule(Effect::Mark, Role::Auxiliary, vec![domain.clone()], goals), &[]);

        let group = self.group(&domain, &key);
        let tuples = self.collect("tuple", elements, &group, &key);
        let mut inputs = vec![domain.predicate, tuples.predicate];
        let form = match content {
            Content::Function(sign, function) => {
                let relations = guards.iter().map(|&(relation, _)| relation).collect();
                Form::Function(function, if assigns { Question::Value } else { Question::Guards(sign, relations) })
            }
            Content::Implication(consequences) => {
                inputs.push(self.collect("consequence", consequences, &tuples, &key).predicate);
                Form::Implication { consequences: inputs[2] }
            }
        };
        if assigns {
            let value = Term::Variable(self.declare(None, span));
            let comparisons = guards.into_iter().map(|(relation, term)| Goal::Compare(relation, [value.clone(), term]));
            self.draft.goals.extend(comparisons);
            question.push(value);
        }
        let result = self.auxiliary_atom("aggregate", question);
        let any_atom =
            |predicate: PredicateId| Atom::over(predicate, (0..self.database[predicate].signature.arity).map(Variable));
        let inputs = inputs.into_iter().map(|predicate| Goal::atom(Test::Silent, any_atom(predicate))).collect();
        let effect = Effect::Evaluate(AggregateId(self.lowered.aggregates.len()));
        self.lowered.rules.push(self.rule(effect, Role::Aggregate, vec![any_atom(result.predicate)], inputs));
        let relations = [domain.predicate, tuples.predicate, result.predicate];
        self.lowered.aggregates.push(Aggregate::new(form, relations, key.len(), derives, span));
        self.draft.goals.push(Goal::atom(Test::Positive, result));
    }

    pub(super) fn auxiliary_atom(&mut self, purpose: &str, arguments: Vec<Term>) -> Atom {
        Atom { predicate: self.database.auxiliary(purpose, arguments.len(), self.symbols), arguments: arguments.into() }
    }

    /// As much of the body so far as needs only the bound variables.
    fn possible_goals(&mut self, bound: &[bool]) -> Vec<Goal> {
        let mut goals = self.draft.goals.clone();
        goals.retain_mut(|goal| {
            if goal.is_known(bound) {
                return true;
            }
            let terms = match goal {
                Goal::Atom(goal) if goal.test.binds() => &mut goal.atom.arguments[..],
                Goal::Compare(Relation::Equal, sides) if sides.iter().any(|side| side.is_known(bound)) => sides,
                _ => return false,
            };
            terms.iter_mut().for_each(|term| self.generalise(term, bound));
            true
        });
        goals
    }

    /// Puts a new variable in the place of each operation that cannot be done yet.
    fn generalise(&mut self, term: &mut Term, bound: &[bool]) {
        match term {
            _ if term.is_known(bound) => {}
            Term::Function(_, arguments) => arguments.iter_mut().for_each(|term| self.generalise(term, bound)),
            _ => *term = Term::Variable(self.declare(None, Span::NONE)),
        }
    }

    /// An atom that holds once for each key, however many bounds are asked of it.
    fn group(&mut self, domain: &Atom, key: &[Variable]) -> Atom {
        if domain.arguments[key.len()..].iter().all(|bound| bound.as_symbol().is_some()) {
            return domain.clone();
        }
        let group = self.auxiliary_atom("group", domain.arguments[..key.len()].to_vec());
        let mut any = domain.clone();
        any.arguments[key.len()..].iter_mut().for_each(|term| *term = Term::Variable(self.declare(None, Span::NONE)));
        self.add(
            self.rule(Effect::Mark, Role::Auxiliary, vec![group.clone()], vec![Goal::atom(Test::Silent, any)]),
            &[],
        );
        group
    }

    /// Makes a relation of the key, the padded terms and, if they differ, the tags. Returns its first element's atom.
    fn collect(&mut self, purpose: &str, elements: Vec<Element>, group: &Atom, key: &[Variable]) -> Atom {
        let width = key.len() + elements.iter().map(|element| element.terms.len()).max().unwrap_or(0);
        let is_tagged = elements.iter().any(|element| element.tag != elements[0].tag);
        let predicate = self.database.auxiliary(purpose, width + usize::from(is_tagged), self.symbols);
        let mut first = None;
        for mut element in elements {
            let mut arguments: Vec<_> =
                key.iter().copied().map(Term::Variable).chain(element.terms.drain(..)).collect();
            arguments.resize(width, Term::Symbol(0.into()));
            arguments.extend(is_tagged.then(|| Term::Symbol(self.symbols.integer(element.tag as i64))));
            let head = Atom { predicate, arguments: arguments.into() };
            first.get_or_insert_with(|| head.clone());
            self.add_element(Effect::Collect, Role::Auxiliary, vec![head], group, element);
        }
        first.unwrap_or(Atom::over(predicate, []))
    }

    /// Adds the rule for an element, which is ground once for each match of `group`.
    pub(super) fn add_element(&mut self, effect: Effect, role: Role, head: Vec<Atom>, group: &Atom, element: Element) {
        let Element { mut goals, variables, .. } = element;
        goals.insert(0, Goal::atom(Test::Silent, group.clone()));
        // Variables declared since the element was lowered have the numbers of its local ones.
        let shared = variables.iter().zip(&self.draft.variables);
        let globals =
            shared.take_while(|(local, global)| (local.name, local.span) == (global.name, global.span)).count();
        let is_global = |goal: &&Goal| variables_of(goal.terms()).iter().all(|variable| variable.index() < globals);
        let outer: Vec<_> =
            self.draft.goals.iter().filter(|goal| goal.as_atom().is_none()).filter(is_global).cloned().collect();
        self.add(Rule { effect, head, goals, variables, statement: self.draft.statement, role }, &outer);
    }
}

impl AggregateDraft {
    /// Whether the aggregate's value would bind a variable.
    fn assigns(&self, bound: &[bool]) -> bool {
        matches!(self.content, Content::Function(Sign::Positive, _))
            && self.guards.iter().any(|(relation, term)| *relation == Relation::Equal && term.bind(&mut bound.to_vec()))
    }
}

/// The variables of the elements whose numbers lie in a range.
pub fn variables_in<'a>(
    elements: impl IntoIterator<Item = &'a Element>,
    numbers: std::ops::Range<usize>,
) -> Vec<Variable> {
    let terms = |element: &'a Element| element.terms.iter().chain(element.goals.iter().flat_map(Goal::terms));
    let mut variables = variables_of(elements.into_iter().flat_map(terms));
    variables.retain(|variable| numbers.contains(&variable.index()));
    variables
}
