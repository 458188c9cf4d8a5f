//! The order in which rules are ground: by the components of the graph of which rule can feed which.

use anset_terms::{Function, Symbol, Symbols};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use smallvec::SmallVec;

use crate::database::Rows;
use crate::rule::{Atom, Goal, Providers, Rule, Term};

/// Up to this many pairs of a head and a goal, those of a predicate are compared one by one.
const MOST_PAIRS: usize = 10_000;

/// Edges lead from a rule to the *demands* of its goals, and from a demand to what can meet it. An edge is marked if
/// its goal binds nothing. The rules come first, in reverse, which makes independent ones keep their source order.
type Graph = DiGraph<(), bool>;

/// An atom in a rule: the rule's position, and the atom's among its heads or its goals.
type Place = (u32, u32);

/// Sets the providers of every goal. Returns the number of each rule's component; lower ones are to be ground first.
pub fn analyse(rules: &mut [Rule], symbols: &Symbols) -> Vec<u32> {
    let (graph, demands) = build_graph(rules, symbols);
    let mut position = positions(&kosaraju_scc(&graph), graph.node_count());
    // A cycle through negation has no right order, so it is cut there and ordered by what remains.
    let stays = |edge: EdgeReference<bool>| {
        !edge.weight() || position[edge.source().index()] != position[edge.target().index()]
    };
    if !graph.edge_references().all(stays) {
        position = positions(&kosaraju_scc(&EdgeFiltered::from_fn(&graph, stays)), graph.node_count());
    }
    // For each demand, the last component that can meet it. A demand refers only to rules and to earlier demands.
    let mut latest: Vec<Option<u32>> = position[..rules.len()].iter().copied().map(Some).collect();
    for demand in graph.node_indices().skip(rules.len()) {
        latest.push(graph.edges(demand).filter_map(|edge| latest[edge.target().index()]).max());
    }
    position.truncate(rules.len());
    position.reverse();
    for ((rule, goal), demand) in demands {
        if let Goal::Atom(goal) = &mut rules[rule as usize].goals[goal as usize]
            && latest[demand.index()] >= Some(position[rule as usize])
        {
            goal.providers = Providers::Open;
        }
    }
    position
}

fn positions(components: &[Vec<NodeIndex>], nodes: usize) -> Vec<u32> {
    let mut position = vec![0; nodes];
    for (number, component) in (0..).zip(components) {
        component.iter().for_each(|node| position[node.index()] = number);
    }
    position
}

fn build_graph(rules: &[Rule], symbols: &Symbols) -> (Graph, Vec<(Place, NodeIndex)>) {
    let mut graph = Graph::new();
    let (mut heads, mut goals) = (Vec::new(), Vec::new());
    for (number, rule) in (0..).zip(rules) {
        graph.add_node(());
        heads.extend(rule.head.iter().map(|atom| (atom, number)));
        goals.extend((0..).zip(&rule.goals).filter_map(|(index, goal)| Some((goal.as_atom()?, (number, index)))));
    }
    heads.sort_by_cached_key(|(atom, _)| atom.predicate);
    goals.sort_by_cached_key(|(goal, _)| goal.atom.predicate);
    let node = |rule: u32| NodeIndex::new(rules.len() - 1 - rule as usize);
    let heads: Vec<_> = heads.into_iter().map(|(atom, rule)| (atom, node(rule))).collect();
    let (mut later_heads, mut demands) = (&heads[..], Vec::new());
    for goals in goals.chunk_by(|left, right| left.0.atom.predicate == right.0.atom.predicate) {
        let predicate = goals[0].0.atom.predicate;
        later_heads = &later_heads[later_heads.iter().take_while(|(atom, _)| atom.predicate < predicate).count()..];
        let heads = &later_heads[..later_heads.iter().take_while(|(atom, _)| atom.predicate == predicate).count()];
        if heads.is_empty() {
            continue;
        }
        let hubs = (heads.len() * goals.len() > MOST_PAIRS).then(|| Hubs::new(heads, &mut graph));
        for &(goal, place) in goals {
            let demand = hubs.as_ref().map(|hubs| hubs.demand(&goal.atom)).unwrap_or_else(|| {
                let fitting =
                    heads.iter().filter(|(head, _)| all_may_match(&head.arguments, &goal.atom.arguments, symbols));
                join_providers(&mut graph, fitting.map(|&(_, rule)| rule))
            });
            graph.add_edge(node(place.0), demand, !goal.test.binds());
            demands.push((place, demand));
        }
    }
    (graph, demands)
}

/// A lone provider serves as the demand itself, which halves the graph of a ground program.
fn join_providers(graph: &mut Graph, providers: impl IntoIterator<Item = NodeIndex>) -> NodeIndex {
    match providers.into_iter().collect::<SmallVec<[_; 4]>>()[..] {
        [only] => only,
        ref several => add_demand(graph, several.iter().copied()),
    }
}

fn add_demand(graph: &mut Graph, providers: impl IntoIterator<Item = NodeIndex>) -> NodeIndex {
    let demand = graph.add_node(());
    for provider in providers {
        graph.add_edge(demand, provider, false);
    }
    demand
}

/// Shared demands for a predicate with very many rules, which keep the graph linear in size.
struct Hubs {
    all_heads: NodeIndex,
    heads_with_variables: NodeIndex,
    ground_atoms: Rows,
    /// For each of the ground atoms.
    demands: Vec<NodeIndex>,
}

impl Hubs {
    fn new(heads: &[(&Atom, NodeIndex)], graph: &mut Graph) -> Self {
        let (mut ground_atoms, mut ground, mut others) =
            (Rows::new(heads[0].0.arguments.len()), Vec::new(), Vec::new());
        for &(head, rule) in heads {
            match head.ground_arguments() {
                Some(arguments) => ground.push((ground_atoms.insert(&arguments).0, rule)),
                None => others.push(rule),
            }
        }
        let all_heads = add_demand(graph, heads.iter().map(|&(_, rule)| rule));
        let heads_with_variables = add_demand(graph, others.iter().copied());
        let shared = (!others.is_empty()).then_some(heads_with_variables);
        ground.sort_unstable();
        let by_atom = ground.chunk_by(|left, right| left.0 == right.0);
        let demands =
            by_atom.map(|rules| join_providers(graph, rules.iter().map(|&(_, rule)| rule).chain(shared))).collect();
        Self { all_heads, heads_with_variables, ground_atoms, demands }
    }

    fn demand(&self, goal: &Atom) -> NodeIndex {
        let Some(arguments) = goal.ground_arguments() else { return self.all_heads };
        self.ground_atoms.find(&arguments).map_or(self.heads_with_variables, |atom| self.demands[atom as usize])
    }
}

fn all_may_match(left: &[Term], right: &[Term], symbols: &Symbols) -> bool {
    left.iter().zip(right).all(|(left, right)| may_match(left, right, symbols))
}

/// False only if the terms have no instance in common.
fn may_match(left: &Term, right: &Term, symbols: &Symbols) -> bool {
    match (left, right) {
        (Term::Symbol(symbol), term) | (term, Term::Symbol(symbol)) => may_become(term, *symbol, symbols),
        (Term::Function(f, left), Term::Function(g, right)) => {
            f == g && left.len() == right.len() && all_may_match(left, right, symbols)
        }
        (Term::Function(..), Term::Binary(..)) | (Term::Binary(..), Term::Function(..)) => false,
        _ => true,
    }
}

fn may_become(term: &Term, value: Symbol, symbols: &Symbols) -> bool {
    match (term, symbols.as_function(value)) {
        (Term::Symbol(symbol), _) => *symbol == value,
        (Term::Function(name, terms), Some(Function { name: other, negated: false, arguments })) => {
            *name == other
                && terms.len() == arguments.len()
                && terms.iter().zip(arguments).all(|(term, &value)| may_become(term, value, symbols))
        }
        (Term::Function(..), _) | (Term::Binary(..), Some(_)) => false,
        (Term::Variable(_) | Term::Unary(..) | Term::Binary(..), _) => true,
    }
}
