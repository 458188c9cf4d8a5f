//! What the options mean for one ground program: the search to run, and what to print of it.

use std::sync::{Arc, OnceLock};

use anset_solver::{Enumeration, Optimization, Request};
use serde_json::Value;

use super::arguments::{Arguments, Format, Semantics};
use crate::clingo::values::{Printed, Projection, Quiet};
use crate::console;
use crate::context::Context;
use crate::output::{Aim, ClingoJson, Csv, Json, Layout, Plan, Reasoning, Silent, Smodels, Text, TextOptions};

pub struct Task {
    pub request: Request,
    pub plan: Plan,
    /// The search ends after this many answer sets. Under `optN` only the optimal ones count.
    pub limit: u64,
}

impl Task {
    /// `has_costs` covers the earlier steps too. `has_query` asks for consequences.
    pub fn new(arguments: &Arguments, has_costs: bool, has_query: bool) -> Self {
        let wanted = arguments.models.and_then(|models| models.0);
        let enumeration =
            arguments.enum_mode.unwrap_or(if has_query { Enumeration::Cautious } else { Enumeration::All });
        let reasoning = match enumeration {
            _ if arguments.semantics() == Semantics::WellFounded => Reasoning::AnswerSets,
            Enumeration::Brave => Reasoning::Brave,
            Enumeration::Cautious => Reasoning::Cautious,
            Enumeration::All | Enumeration::DomainRecord => Reasoning::AnswerSets,
        };
        let is_listing = reasoning == Reasoning::AnswerSets;
        // These formats hold results only, and none of the steps towards them.
        let is_tabular = matches!(arguments.format, Some(Format::Json | Format::Csv));
        let (mut optimization, bound) = arguments.opt_mode.clone().unwrap_or_default();
        if is_tabular && optimization == Optimization::Optimum && (!is_listing || wanted.is_some_and(|n| n != 1)) {
            optimization = Optimization::AllOptima;
        }
        let aim = match optimization {
            _ if !has_costs || arguments.semantics() == Semantics::WellFounded => Aim::Any,
            Optimization::Optimum => Aim::Optimum,
            Optimization::AllOptima => Aim::AllOptima,
            Optimization::Enumerate => Aim::Priced,
            Optimization::Ignore => Aim::Any,
        };
        let converges = !is_listing || matches!(aim, Aim::Optimum | Aim::AllOptima);
        let limit = match wanted {
            _ if is_tabular && (aim == Aim::Optimum || !is_listing) => u64::MAX,
            Some(0) => u64::MAX,
            Some(count) => count,
            None if converges => u64::MAX,
            None => 1,
        };
        let quiet =
            match arguments.quiet.unwrap_or(if arguments.outf == Some(1) { Quiet::BEST } else { Quiet::default() }) {
                Quiet { atoms: Printed::All, .. } if is_tabular && converges => Quiet::BEST,
                Quiet { atoms: Printed::All, .. } if arguments.format == Some(Format::Jsonl) && !is_listing => {
                    Quiet::BEST
                }
                quiet => quiet,
            };
        let request = Request {
            enumeration,
            project: arguments.project.is_some_and(|projection| projection != Projection::Off),
            optimization,
            bound: bound.0,
            part: arguments.part,
            conflict_limit: arguments.solve_limit.filter(|&conflicts| conflicts != u64::MAX),
            models: Some(limit).filter(|&limit| limit != u64::MAX && aim != Aim::AllOptima),
            ..Request::default()
        };
        let repeats_best = is_attended(arguments) && quiet.atoms == Printed::All && is_listing && converges;
        let plan = Plan { aim, reasoning, quiet, repeats_best, is_single: request.models == Some(1) };
        Self { request, plan, limit }
    }
}

/// Whether a person reads the answer sets, and should be told which is the best.
fn is_attended(arguments: &Arguments) -> bool {
    let is_text = arguments.format.is_none_or(|format| format == Format::Text) && arguments.outf.unwrap_or(0) == 0;
    is_text && arguments.verbose != Some(0) && std::io::IsTerminal::is_terminal(&std::io::stdout())
}

pub fn layout(arguments: &Arguments, context: &Context, part: Arc<OnceLock<Value>>) -> Box<dyn Layout> {
    let (inputs, terse) = (arguments.input.names(), arguments.verbose == Some(0));
    match (arguments.format.unwrap_or(Format::Text), arguments.outf) {
        (_, Some(2)) => Box::new(ClingoJson::new(inputs, terse, context.started)),
        (_, Some(3)) => Box::new(Silent),
        (Format::Json, _) => Box::new(Json::new(false, part)),
        (Format::Jsonl, _) => Box::new(Json::new(true, part)),
        (Format::Csv, _) => Box::<Csv>::default(),
        (Format::Smodels, _) => Box::new(Smodels),
        (Format::Text, _) => Box::new(Text(TextOptions {
            inputs,
            competition: arguments.outf == Some(1),
            terse,
            separator: arguments.out_ifs.clone(),
            atom_format: arguments.out_atomf.clone(),
            attended: is_attended(arguments),
            colored: console::is_colored(&std::io::stdout()),
        })),
    }
}
