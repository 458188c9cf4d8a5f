//! The part of the translation that needs the whole program: domains, built-in tests, multisets and what is shown.

use anset_terms::{Name, Signature, Symbols};
use rustc_hash::FxHashSet;

use super::weight::is_most_general;
use crate::ast::{
    Atom, BodyLiteral, Conditional, Head, Literal, LiteralKind, Program, Relation, Sign, StatementKind, Term, TermKind,
    UnaryOperator,
};
use crate::builder::Builder;
use crate::make::conjunction;
use crate::visit::Part;
use crate::{Diagnostic, Severity, Span, Warning};

pub(crate) fn finish(builder: &mut Builder, symbols: &mut Symbols) {
    let declarations = std::mem::take(&mut builder.lparse);
    let defined = defined_predicates(&mut builder.program);
    let domains: Vec<_> = declarations.domains.into_iter().map(Domain::new).collect();
    for statement in builder.program.sections.iter_mut().flat_map(|section| &mut section.statements) {
        statement.kind.visit_mut(&mut |part, _| {
            if let Part::Tested(literal) = part {
                read_as_test(literal, &defined, symbols);
            }
        });
        add_domains(&mut statement.kind, &domains);
        separate_instances(&mut statement.kind);
    }
    select_output(builder, declarations.shown, declarations.hidden, symbols);
}

fn defined_predicates(program: &mut Program) -> FxHashSet<Signature> {
    let mut defined = FxHashSet::default();
    for section in &mut program.sections {
        defined.extend(section.facts.iter().map(|facts| facts.signature));
        for statement in &mut section.statements {
            statement.kind.visit_mut(&mut |part, _| {
                if let Part::Derived(Literal { kind: LiteralKind::Atom(atom), .. }) = part {
                    defined.insert(atom.signature());
                }
            });
        }
    }
    defined
}

/// `neq(X,Y)` and its kin are comparisons, unless the program defines them.
fn read_as_test(literal: &mut Literal, defined: &FxHashSet<Signature>, symbols: &Symbols) {
    let LiteralKind::Atom(atom) = &literal.kind else { return };
    let relation = match symbols.text(atom.name) {
        "eq" | "assign" => Relation::Equal,
        "neq" => Relation::NotEqual,
        "lt" => Relation::Less,
        "le" => Relation::LessEqual,
        "gt" => Relation::Greater,
        "ge" => Relation::GreaterEqual,
        _ => return,
    };
    if let [left, right] = &atom.alternatives[0][..]
        && !atom.negated
        && !defined.contains(&atom.signature())
    {
        literal.kind = LiteralKind::chain(left.clone(), [(relation, right.clone())]);
    }
}

struct Domain {
    literal: Literal,
    variables: Vec<Name>,
}

impl Domain {
    fn new(atom: Atom) -> Self {
        let mut domain = Self { literal: Literal::atom(Sign::Positive, atom), variables: Vec::new() };
        Part::Tested(&mut domain.literal).collect_variables(&mut domain.variables);
        domain
    }
}

fn add_domains(statement: &mut StatementKind, domains: &[Domain]) {
    if domains.is_empty() {
        return;
    }
    let variables = statement.variables();
    let needed = domains.iter().filter(|domain| domain.variables.iter().any(|name| variables.contains(name)));
    if let Some(body) = statement.body_mut() {
        body.extend(needed.map(|domain| BodyLiteral::Literal(domain.literal.clone())));
    }
}

/// Appends to the tuple of each element of a multiset the variables that tell its instances apart.
fn separate_instances(statement: &mut StatementKind) {
    let globals = statement.global_variables();
    let separate = |tuple: &mut Vec<Term>, literal: Option<&mut Literal>, condition: &mut [Literal]| {
        let mut variables = globals.clone();
        literal
            .into_iter()
            .chain(condition)
            .for_each(|literal| Part::Tested(literal).collect_variables(&mut variables));
        let span = tuple[0].span;
        tuple.extend(variables[globals.len()..].iter().map(|&name| Term::variable(name, span)));
    };
    match statement {
        // A longer tuple is that of a set, and names its literal.
        StatementKind::Minimize { tuple, weight, .. } if tuple.len() == 1 => {
            tuple.extend(globals.iter().map(|&name| Term::variable(name, weight.span)));
        }
        StatementKind::Rule { head, body } => {
            if let Head::Aggregate(_, aggregate) = head {
                for element in &mut aggregate.elements {
                    separate(&mut element.tuple, Some(&mut element.literal), &mut element.condition);
                }
            }
            for literal in body {
                if let BodyLiteral::Aggregate(_, _, aggregate) = literal {
                    aggregate
                        .elements
                        .iter_mut()
                        .for_each(|element| separate(&mut element.tuple, None, &mut element.condition));
                }
            }
        }
        _ => {}
    }
}

/// Every atom is shown until something hides it, and `show` overrides `hide`.
fn select_output(builder: &mut Builder, shown: Vec<Conditional>, hidden: Vec<Conditional>, symbols: &mut Symbols) {
    let mut statements = builder.program.sections.iter().flat_map(|section| &section.statements);
    let hides_all = statements.any(|statement| statement.kind == StatementKind::ShowNothing);
    let shown: Vec<_> = shown.into_iter().filter_map(Selection::new).collect();
    let mut hidden: Vec<_> = hidden.into_iter().filter_map(Selection::new).collect();
    if let (Some(first), [], false) = (shown.first(), &hidden[..], hides_all) {
        let message = "in this dialect `show` has no effect until something is hidden";
        let info = Diagnostic::new(Severity::Info(Warning::Other), first.atom.span, message);
        builder.warnings.push(info.help("add `#hide.` to show nothing else"));
    }
    let whole: FxHashSet<_> = shown.iter().filter(|shown| shown.is_whole()).map(Selection::signature).collect();
    hidden.retain(|hidden| !hides_all && !whole.contains(&hidden.signature()));
    for selection in shown {
        let (signature, span) = (selection.signature(), selection.atom.span);
        if selection.is_whole() && hides_all {
            builder.push(StatementKind::ShowSignature(signature), span);
        } else if !whole.contains(&signature)
            && (hides_all || hidden.iter().any(|hidden| hidden.signature() == signature))
        {
            builder.push(selection.show(symbols), span);
        }
    }
    let mut done = FxHashSet::default();
    for first in hidden.iter().filter(|first| done.insert(first.signature())) {
        builder.push(StatementKind::HideSignature(first.signature()), first.atom.span);
        let parts: Vec<_> = hidden.iter().filter(|other| other.signature() == first.signature()).collect();
        if !parts.iter().any(|part| part.is_whole()) {
            show_the_rest(builder, &parts, symbols);
        }
    }
}

/// Shows the atoms of one predicate that none of `hidden` selects.
fn show_the_rest(builder: &mut Builder, hidden: &[&Selection], symbols: &mut Symbols) {
    let marker = symbols.name(&format!("#hidden{}", builder.fresh_number()));
    for Selection { atom, condition } in hidden {
        let head = Literal::atom(Sign::Positive, Atom { name: marker, negated: false, ..atom.clone() });
        let body = std::iter::once(Literal::atom(Sign::Positive, atom.clone())).chain(condition.iter().cloned());
        builder.push(StatementKind::rule(Head::Literal(head), body), atom.span);
    }
    let (signature, span) = (hidden[0].signature(), hidden[0].atom.span);
    let arguments = numbered_variables(signature.arity, span, symbols);
    let atom = Atom { negated: signature.negated, ..Atom::new(signature.name, arguments.clone(), span) };
    let condition = vec![Literal::atom(Sign::Not, Atom::new(marker, arguments, span))];
    builder.push(Selection { atom, condition }.show(symbols), span);
}

fn numbered_variables(count: u32, span: Span, symbols: &mut Symbols) -> Vec<Term> {
    (0..count).map(|index| Term::variable(symbols.name(&format!("#Argument{index}")), span)).collect()
}

/// The atoms that one item of `show` or `hide` names.
struct Selection {
    atom: Atom,
    condition: Vec<Literal>,
}

impl Selection {
    fn new(element: Conditional) -> Option<Self> {
        match element.literal.kind {
            LiteralKind::Atom(atom) => Some(Self { atom, condition: element.condition }),
            _ => None,
        }
    }

    fn signature(&self) -> Signature {
        self.atom.signature()
    }

    fn is_whole(&self) -> bool {
        self.condition.is_empty() && is_most_general(&self.atom)
    }

    fn show(self, symbols: &mut Symbols) -> StatementKind {
        let Atom { name, negated, span, .. } = self.atom;
        let term = match &self.atom.alternatives[0][..] {
            [] => Term::symbol(symbols.function(name, false, &[]), span),
            arguments => Term { kind: TermKind::Function(name, arguments.to_vec()), span },
        };
        let term = if negated { Term::unary(UnaryOperator::Minus, term) } else { term };
        let body = std::iter::once(Literal::atom(Sign::Positive, self.atom)).chain(self.condition);
        StatementKind::ShowTerm { term, body: conjunction(body) }
    }
}
