//! Graphviz's DOT language, of which only the vertices and edges count.
//!
//! The tokens come from logos. The crates that parse DOT whole are under the GPL, or lack parts of the grammar that
//! change the graph, such as `{a b} -- c` and names beyond ASCII.

use logos::{Lexer, Logos};

use crate::Problem;
use crate::graph::{Builder, Graph, Vertex};
use crate::problem::{Report, excerpt};

/// Subgraphs are read by recursion.
const DEEPEST_NESTING: usize = 100;

#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
#[logos(skip r"[ \t\n\f]+|//[^\n]*|#[^\n]*|/\*[^*]*\*+([^*/][^*]*\*+)*/")]
enum Token {
    #[regex(r"[A-Za-z_\u{80}-\u{10FFFF}][A-Za-z0-9_\u{80}-\u{10FFFF}]*")]
    Word,
    /// With any letters that follow: Graphviz would cut `1a` in two, which is never what was meant.
    #[regex(r"-?[0-9.][A-Za-z0-9_.]*")]
    Number,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Quoted,
    #[token("<", html)]
    Html,
    #[regex(r"--|->|[{}\[\]=;,:+]")]
    Sign,
}

/// Takes the text up to the `>` that matches.
fn html(lexer: &mut Lexer<Token>) -> bool {
    let mut depth = 1;
    let end = lexer.remainder().bytes().position(|byte| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    });
    end.map(|end| lexer.bump(end + 1)).is_some()
}

pub(super) fn is_recognized(text: &str) -> bool {
    let report = Report::new("");
    Parser::new(text, &report).head().is_ok()
}

pub(super) fn read(text: &str, directed: Option<bool>, report: &mut Report) -> Result<Graph, Problem> {
    let mut parser = Parser::new(text, report);
    parser.head()?;
    parser.statements(0)?;
    if parser.token.is_some() {
        return Err(parser.expected("the end of the file after the graph"));
    }
    // The edges of a `graph` have no direction, whichever end is written first.
    Ok(parser.graph.finish(parser.is_digraph && directed != Some(false)))
}

struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    token: Option<Result<Token, ()>>,
    report: &'a Report<'a>,
    graph: Builder,
    is_digraph: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, report: &'a Report<'a>) -> Self {
        let mut lexer = Token::lexer(text);
        Self { token: lexer.next(), lexer, report, graph: Builder::default(), is_digraph: false }
    }

    fn head(&mut self) -> Result<(), Problem> {
        self.take("strict");
        self.is_digraph = self.take("digraph");
        if !self.is_digraph && !self.take("graph") {
            return Err(self.expected("`graph` or `digraph`"));
        }
        self.open_body()
    }

    fn open_body(&mut self) -> Result<(), Problem> {
        if !self.is_at("{") {
            self.name()?;
        }
        if self.take("{") { Ok(()) } else { Err(self.expected("`{`")) }
    }

    /// Reads up to the closing brace, and returns the vertices named on the way.
    fn statements(&mut self, depth: usize) -> Result<Vec<Vertex>, Problem> {
        if depth > DEEPEST_NESTING {
            return Err(self.problem(format!("subgraphs are nested more than {DEEPEST_NESTING} deep")));
        }
        let mut named = Vec::new();
        while !self.take("}") {
            if self.take(";") {
                continue;
            }
            if !(self.take("graph") || self.take("node") || self.take("edge")) {
                self.chain(depth, &mut named)?;
            }
            self.attributes()?;
        }
        named.sort_unstable();
        named.dedup();
        Ok(named)
    }

    fn chain(&mut self, depth: usize, named: &mut Vec<Vertex>) -> Result<(), Problem> {
        let (arrow, other) = if self.is_digraph { ("->", "--") } else { ("--", "->") };
        let mut sources = Vec::new();
        loop {
            let targets = self.operand(depth)?;
            self.graph.edges.extend(sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to))));
            named.extend(&targets);
            sources = targets;
            if self.is_at(other) {
                return Err(self.expected(&format!("`{arrow}` in this kind of graph")));
            }
            if !self.take(arrow) {
                return Ok(());
            }
        }
    }

    /// A subgraph or a list of vertices; or `name = value`, which has none.
    fn operand(&mut self, depth: usize) -> Result<Vec<Vertex>, Problem> {
        if self.take("subgraph") || self.is_at("{") {
            self.open_body()?;
            return self.statements(depth + 1);
        }
        let mut vertices = Vec::new();
        loop {
            let name = self.name()?;
            if self.take("=") {
                return self.name().map(|_| vertices);
            }
            vertices.push(self.graph.vertex(&name));
            // Ports say where an edge is attached.
            while self.take(":") {
                self.name()?;
            }
            if !self.take(",") {
                return Ok(vertices);
            }
        }
    }

    fn attributes(&mut self) -> Result<(), Problem> {
        while self.take("[") {
            while !self.take("]") {
                self.name()?;
                let _ = self.take("=") || self.take(",") || self.take(";");
            }
        }
        Ok(())
    }

    fn name(&mut self) -> Result<String, Problem> {
        let text = self.lexer.slice();
        let mut name = match self.token {
            Some(Ok(Token::Word | Token::Number)) => text.to_owned(),
            Some(Ok(Token::Html)) => text[1..text.len() - 1].to_owned(),
            Some(Ok(Token::Quoted)) => unquoted(text),
            _ => return Err(self.expected("a name")),
        };
        self.token = self.lexer.next();
        while self.take("+") {
            if self.token != Some(Ok(Token::Quoted)) {
                return Err(self.expected("a quoted string"));
            }
            name.push_str(&unquoted(self.lexer.slice()));
            self.token = self.lexer.next();
        }
        Ok(name)
    }

    fn is_at(&self, text: &str) -> bool {
        self.token.is_some() && self.lexer.slice().eq_ignore_ascii_case(text)
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.is_at(text);
        if found {
            self.token = self.lexer.next();
        }
        found
    }

    fn expected(&self, wanted: &str) -> Problem {
        let found = self.token.map_or_else(|| "the end of the file".to_owned(), |_| excerpt(self.lexer.slice()));
        self.problem(format!("expected {wanted}, not {found}"))
    }

    fn problem(&self, message: String) -> Problem {
        self.report.problem(self.lexer.source()[..self.lexer.span().start].matches('\n').count() + 1, message)
    }
}

fn unquoted(text: &str) -> String {
    let (mut name, mut characters) = (String::new(), text[1..text.len() - 1].chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => name.push(character),
            Some('\n') => {}
            Some(escaped @ ('"' | '\\')) => name.push(escaped),
            Some(other) => name.extend(['\\', other]),
        }
    }
    name
}
