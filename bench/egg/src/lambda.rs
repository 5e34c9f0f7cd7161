//! The partial evaluator of examples/lambda, with the same rules, cases and limits.

use std::collections::BTreeSet;
use std::time::Duration;

use egg::{rewrite, *};

define_language! {
    enum Lambda {
        "var" = Var(Id),
        "+" = Add([Id; 2]),
        "eq" = Eq([Id; 2]),
        "app" = App([Id; 2]),
        "lam" = Lam([Id; 2]),
        "fix" = Fix([Id; 2]),
        "let" = Let([Id; 3]),
        "if" = If([Id; 3]),
        Truth(bool),
        Number(i64),
        Name(Symbol),
    }
}

type Graph = EGraph<Lambda, Facts>;

#[derive(Default)]
struct Facts;

#[derive(Debug)]
struct Fact {
    free: BTreeSet<Id>,
    constant: Option<Lambda>,
}

fn free_variables(graph: &Graph, node: &Lambda) -> BTreeSet<Id> {
    let of = |class: &Id| graph[*class].data.free.iter().copied();
    match node {
        Lambda::Var(name) => BTreeSet::from([*name]),
        Lambda::Lam([name, body]) | Lambda::Fix([name, body]) => of(body).filter(|v| v != name).collect(),
        Lambda::Let([name, value, body]) => of(body).filter(|v| v != name).chain(of(value)).collect(),
        _ => node.children().iter().flat_map(of).collect(),
    }
}

fn constant(graph: &Graph, node: &Lambda) -> Option<Lambda> {
    let of = |class: &Id| graph[*class].data.constant.as_ref();
    match node {
        Lambda::Truth(_) | Lambda::Number(_) => Some(node.clone()),
        Lambda::Eq([a, b]) => Some(Lambda::Truth(of(a)? == of(b)?)),
        Lambda::Add([a, b]) => match (of(a)?, of(b)?) {
            (Lambda::Number(a), Lambda::Number(b)) => a.checked_add(*b).map(Lambda::Number),
            _ => None,
        },
        _ => None,
    }
}

impl Analysis<Lambda> for Facts {
    type Data = Fact;

    fn make(graph: &mut Graph, node: &Lambda, _: Id) -> Fact {
        Fact { free: free_variables(graph, node), constant: constant(graph, node) }
    }

    fn merge(&mut self, to: &mut Fact, from: Fact) -> DidMerge {
        let before = to.free.len();
        to.free.retain(|v| from.free.contains(v));
        DidMerge(to.free.len() != before, to.free.len() != from.free.len())
            | merge_option(&mut to.constant, from.constant, |_, _| DidMerge(false, false))
    }

    fn modify(graph: &mut Graph, class: Id) {
        if let Some(constant) = graph[class].data.constant.clone() {
            let written = graph.add(constant);
            graph.union(class, written);
        }
    }
}

/// Moves a let under a lambda, and renames the lambda's variable if it would capture.
struct UnderLambda {
    value: Var,
    bound: Var,
    fresh: Var,
    plain: Pattern<Lambda>,
    renamed: Pattern<Lambda>,
}

impl Applier<Lambda, Facts> for UnderLambda {
    fn apply_one(&self, graph: &mut Graph, root: Id, subst: &Subst, ast: Option<&PatternAst<Lambda>>, name: Symbol) -> Vec<Id> {
        if !graph[subst[self.value]].data.free.contains(&subst[self.bound]) {
            return self.plain.apply_one(graph, root, subst, ast, name);
        }
        let mut subst = subst.clone();
        subst.insert(self.fresh, graph.add(Lambda::Name(format!("_{root}").into())));
        self.renamed.apply_one(graph, root, &subst, ast, name)
    }
}

fn rules() -> Vec<Rewrite<Lambda, Facts>> {
    let [v, w, e, c, fresh] = ["?v", "?w", "?e", "?c", "?fresh"].map(|name| name.parse::<Var>().unwrap());
    let differ = move |graph: &mut Graph, _: Id, subst: &Subst| graph.find(subst[v]) != graph.find(subst[w]);
    let is_constant = move |graph: &mut Graph, _: Id, subst: &Subst| graph[subst[c]].data.constant.is_some();
    let under_lambda = UnderLambda {
        value: e,
        bound: w,
        fresh,
        plain: "(lam ?w (let ?v ?e ?body))".parse().unwrap(),
        renamed: "(lam ?fresh (let ?v ?e (let ?w (var ?fresh) ?body)))".parse().unwrap(),
    };
    vec![
        rewrite!("if-true"; "(if true ?a ?b)" => "?a"),
        rewrite!("if-false"; "(if false ?a ?b)" => "?b"),
        rewrite!("if-same"; "(if (eq (var ?v) ?e) ?a ?b)" => "?b" if ConditionEqual::parse("(let ?v ?e ?a)", "(let ?v ?e ?b)")),
        rewrite!("commute-sum"; "(+ ?a ?b)" => "(+ ?b ?a)"),
        rewrite!("associate-sum"; "(+ (+ ?a ?b) ?c)" => "(+ ?a (+ ?b ?c))"),
        rewrite!("commute-eq"; "(eq ?a ?b)" => "(eq ?b ?a)"),
        rewrite!("unroll"; "(fix ?v ?e)" => "(let ?v (fix ?v ?e) ?e)"),
        rewrite!("beta"; "(app (lam ?v ?body) ?e)" => "(let ?v ?e ?body)"),
        rewrite!("let-app"; "(let ?v ?e (app ?a ?b))" => "(app (let ?v ?e ?a) (let ?v ?e ?b))"),
        rewrite!("let-sum"; "(let ?v ?e (+ ?a ?b))" => "(+ (let ?v ?e ?a) (let ?v ?e ?b))"),
        rewrite!("let-eq"; "(let ?v ?e (eq ?a ?b))" => "(eq (let ?v ?e ?a) (let ?v ?e ?b))"),
        rewrite!("let-if"; "(let ?v ?e (if ?c ?a ?b))" => "(if (let ?v ?e ?c) (let ?v ?e ?a) (let ?v ?e ?b))"),
        rewrite!("let-constant"; "(let ?v ?e ?c)" => "?c" if is_constant),
        rewrite!("let-same-var"; "(let ?v ?e (var ?v))" => "?e"),
        rewrite!("let-other-var"; "(let ?v ?e (var ?w))" => "(var ?w)" if differ),
        rewrite!("let-shadowed"; "(let ?v ?e (lam ?v ?body))" => "(lam ?v ?body)"),
        rewrite!("let-lam"; "(let ?v ?e (lam ?w ?body))" => under_lambda if differ),
    ]
}

/// Each case is a name, a program, a goal, and whether the goal is to be reached.
fn cases() -> Vec<(&'static str, String, &'static str, bool)> {
    let with_compose = |body: &str| {
        format!("(let compose (lam f (lam g (lam x (app (var f) (app (var g) (var x)))))) {body})")
    };
    let with_next = |body: &str| format!("(let next (lam y (+ (var y) 1)) {body})");
    let composed = |times| {
        let body = (1..times).fold("(var next)".to_string(), |rest, _| format!("(app (app (var compose) (var next)) {rest})"));
        with_compose(&with_next(&body))
    };
    let repeat = with_compose(&format!(
        "(let repeat (fix repeat (lam fun (lam n (if (eq (var n) 0) (lam i (var i))
            (app (app (var compose) (var fun)) (app (app (var repeat) (var fun)) (+ (var n) -1))))))) {})",
        with_next("(app (app (var repeat) (var next)) 2)")
    ));
    let fibonacci = "(let fib (fix fib (lam n (if (eq (var n) 0) 0 (if (eq (var n) 1) 1
        (+ (app (var fib) (+ (var n) -1)) (app (var fib) (+ (var n) -2))))))) (app (var fib) 4))";
    let step = "(let step (lam x (if (eq (var x) 0) 0 1)) (+ (app (var step) 0) (app (var step) 10)))";
    let closure = "(let five 5 (let more (lam x (+ (var x) (var five))) (let five 6 (app (var more) 1))))";
    vec![
        ("under", "(lam x (+ 4 (app (lam y (var y)) 4)))".into(), "(lam x 8)", true),
        ("if-same", "(if (eq (var a) (var b)) (+ (var a) (var a)) (+ (var a) (var b)))".into(), "(+ (var a) (var b))", true),
        ("if-known", "(if (eq 1 1) 7 9)".into(), "7", true),
        ("let", "(let x 0 (let y 1 (+ (var x) (var y))))".into(), "1", true),
        ("shadow", "(let x 1 (lam x (var x)))".into(), "(lam x 1)", false),
        ("capture", "(let y (+ (var x) (var x)) (lam x (var y)))".into(), "(lam x (+ (var x) (var x)))", false),
        ("closure", closure.into(), "7", false),
        ("step", step.into(), "1", true),
        ("compose", composed(2), "(lam ?x (+ (var ?x) 2))", true),
        ("compose-many", composed(7), "(lam ?x (+ (var ?x) 7))", true),
        ("repeat", repeat, "(lam ?x (+ (var ?x) 2))", true),
        ("fibonacci", fibonacci.into(), "3", true),
    ]
}

pub fn run() -> Result<(), Box<dyn std::error::Error>> {
    let rules = rules();
    for (name, program, goal, expected) in cases() {
        let goal: Pattern<Lambda> = goal.parse()?;
        let reached = move |runner: &Runner<Lambda, Facts>| goal.search_eclass(&runner.egraph, runner.roots[0]).is_some();
        let until = reached.clone();
        let runner = Runner::default()
            .with_iter_limit(60)
            .with_node_limit(500_000)
            .with_time_limit(Duration::MAX)
            .with_expr(&program.parse()?)
            .with_hook(move |runner| if until(runner) { Err(String::new()) } else { Ok(()) })
            .run(&rules);
        println!(r#"{{"case": "{name}", {}}}"#, crate::summary(&runner));
        if reached(&runner) != expected {
            return Err(format!("{name}: the goal is not as expected").into());
        }
        std::mem::forget(runner);
    }
    Ok(())
}
