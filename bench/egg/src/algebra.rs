//! Workloads over arithmetic. Each line of a workload is one of these, with its
//! fields apart by tabs:
//!
//!     iterations N | nodes N | scheduler simple | fold | term T
//!     rule NAME LEFT RIGHT [number VAR | nonzero VAR]

use std::error::Error;
use std::time::Duration;

use egg::*;
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Zero};

define_language! {
    enum Math {
        "+" = Add([Id; 2]),
        "-" = Sub([Id; 2]),
        "*" = Mul([Id; 2]),
        "/" = Div([Id; 2]),
        "^" = Pow([Id; 2]),
        "d" = Derivative([Id; 2]),
        "integral" = Integral([Id; 2]),
        "exp" = Exp(Id),
        "ln" = Ln(Id),
        "sqrt" = Sqrt(Id),
        "sin" = Sin(Id),
        "cos" = Cos(Id),
        Number(Rational64),
        Name(Symbol),
    }
}

/// Folds what groundwork folds, but in machine words, which favours egg.
#[derive(Default)]
struct Folding;

fn power(base: Rational64, exponent: Rational64) -> Option<Rational64> {
    if !exponent.is_integer() || base.is_zero() && *exponent.numer() <= 0 {
        return None;
    }
    let value = num_traits::checked_pow(base, exponent.numer().unsigned_abs() as usize)?;
    Some(if *exponent.numer() < 0 { value.recip() } else { value })
}

impl Analysis<Math> for Folding {
    type Data = Option<Rational64>;

    fn make(graph: &mut EGraph<Math, Self>, node: &Math, _: Id) -> Self::Data {
        let value = |class: &Id| graph[*class].data;
        match node {
            Math::Number(n) => Some(*n),
            Math::Add([a, b]) => value(a)?.checked_add(&value(b)?),
            Math::Sub([a, b]) => value(a)?.checked_sub(&value(b)?),
            Math::Mul([a, b]) => value(a)?.checked_mul(&value(b)?),
            Math::Div([a, b]) => value(a)?.checked_div(&value(b)?),
            Math::Pow([a, b]) => power(value(a)?, value(b)?),
            _ => None,
        }
    }

    fn merge(&mut self, to: &mut Self::Data, from: Self::Data) -> DidMerge {
        merge_option(to, from, |a, b| {
            assert_eq!(*a, b, "two different numbers became equal");
            DidMerge(false, false)
        })
    }

    fn modify(graph: &mut EGraph<Math, Self>, class: Id) {
        if let Some(value) = graph[class].data {
            let numeral = graph.add(Math::Number(value));
            graph.union(class, numeral);
        }
    }
}

pub fn run(workload: &str) -> Result<(), Box<dyn Error>> {
    if workload.lines().any(|line| line == "fold") {
        saturate::<Folding>(workload, |fact| *fact)
    } else {
        saturate::<()>(workload, |_| None)
    }
}

fn saturate<A>(workload: &str, value: fn(&A::Data) -> Option<Rational64>) -> Result<(), Box<dyn Error>>
where
    A: Analysis<Math> + Default + 'static,
{
    let mut runner = Runner::<Math, A>::default().with_time_limit(Duration::MAX);
    let mut rules = vec![];
    for line in workload.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["fold"] => {}
            ["iterations", n] => runner = runner.with_iter_limit(n.parse()?),
            ["nodes", n] => runner = runner.with_node_limit(n.parse()?),
            ["scheduler", "simple"] => runner = runner.with_scheduler(SimpleScheduler),
            ["scheduler", "backoff"] => {}
            ["term", text] => runner = runner.with_expr(&text.parse()?),
            ["rule", name, left, right] => {
                rules.push(Rewrite::new(name, left.parse::<Pattern<Math>>()?, right.parse::<Pattern<Math>>()?)?)
            }
            ["rule", name, left, right, test, var] => {
                let (var, allows_zero): (Var, bool) = (var.parse()?, test == "number");
                let condition = move |graph: &mut EGraph<Math, A>, _: Id, subst: &Subst| {
                    value(&graph[subst[var]].data).is_some_and(|n| allows_zero || !n.is_zero())
                };
                let applier = ConditionalApplier { condition, applier: right.parse::<Pattern<Math>>()? };
                rules.push(Rewrite::new(name, left.parse::<Pattern<Math>>()?, applier)?)
            }
            _ => return Err(format!("cannot read {line:?}").into()),
        }
    }
    let runner = runner.run(&rules);
    let extractor = Extractor::new(&runner.egraph, AstSize);
    let size: usize = runner.roots.iter().map(|root| extractor.find_best(*root).0).sum();
    println!(r#"{{{}, "cost": {size}}}"#, crate::summary(&runner));
    std::process::exit(0) // without freeing the graph, which a Go program is spared too
}
