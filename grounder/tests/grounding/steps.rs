//! Grounding part by part.

use anset_grounder::Options;
use anset_ir::Program;

use crate::run::Run;

#[test]
fn steps_add_up_to_one_program() {
    let mut run =
        Run::new("at(0). #program move(t). {go(t)}. at(t) :- at(t-1), go(t). #show at/1.", Options::default());
    let mut whole = Program::default();
    for (part, values) in [("base", &[][..]), ("move", &[1]), ("move", &[2])] {
        let step = run.step(part, values).unwrap();
        whole.append_step(&step);
        whole.output = step.output;
    }
    assert_eq!(run.solve(whole), "{at(0)} {at(0)} {at(0) at(1)} {at(0) at(1) at(2)}");
}

#[test]
fn only_an_external_can_be_defined_later() {
    let mut run = Run::new("#external e. {x}. #program one. e :- x. #program two. x :- e.", Options::default());
    assert!(run.step("base", &[]).is_some() && run.step("one", &[]).is_some());
    assert!(run.step("two", &[]).is_none());
    assert!(run.diagnostics[0].message.starts_with("redefinition of atom `x`"));
}
