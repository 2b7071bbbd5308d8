//! Reruns the experiments of Gonnet's review on every estimator. `--help` lists the options.

mod closing;
#[path = "../../tests/common/mod.rs"]
mod common;
mod experiment;
mod plot;
mod report;

use closing::{Family, Integrator, Score};
use experiment::Table;
use quadrel::adaptive::Scheme;
use quadrel::estimators::Method;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::{Mutex, mpsc};
use std::{env, fs, thread};

const USAGE: &str = "\
Usage: review [OPTION]... [ESTIMATOR]...
Reruns the experiments of Gonnet's review, on every estimator unless some are named.

  --csv        print the main experiment as CSV, and nothing else
  --closing    run only the Lorentz and Waldvogel experiments
  --svg FILE   draw false positives against cost
  --draws N    draws per integrand (10000); the adaptive runs take a tenth or a hundredth
  --seed N     seed of the draws (1)
  --list       list the estimators";

/// The adaptive runs of the summary use a tolerance that even the midpoint rule can reach.
const SUMMARY_TOLERANCE: f64 = 1e-6;

struct Request {
    methods: Vec<Method>,
    draws: u32,
    seed: u64,
    svg: Option<String>,
    csv: bool,
    only_closing: bool,
}

/// All that is measured of one estimator.
struct Measured {
    method: Method,
    table: Table,
    lorentz: Score,
    waldvogel: Score,
}

fn main() -> ExitCode {
    let result = parse(env::args().skip(1)).and_then(|request| match request {
        Some(request) => run(&request, &mut io::stdout().lock()),
        None => Ok(()),
    });
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("review: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// `None` if the arguments only asked for information.
fn parse(mut arguments: impl Iterator<Item = String>) -> io::Result<Option<Request>> {
    let mut request = Request {
        methods: vec![],
        draws: 10_000,
        seed: 1,
        svg: None,
        csv: false,
        only_closing: false,
    };
    while let Some(argument) = arguments.next() {
        let needs = |what: &str| io::Error::other(format!("{argument} needs {what}"));
        match argument.as_str() {
            "--help" | "-h" => return writeln!(io::stdout(), "{USAGE}").map(|()| None),
            "--list" => {
                let names: Vec<_> = Method::all().map(Method::name).collect();
                return writeln!(io::stdout(), "{}", names.join("\n")).map(|()| None);
            }
            "--csv" => request.csv = true,
            "--closing" => request.only_closing = true,
            "--svg" => request.svg = Some(arguments.next().ok_or_else(|| needs("a file name"))?),
            "--draws" => {
                let draws = arguments.next().and_then(|text| text.parse().ok());
                request.draws =
                    draws.filter(|&n| n > 0).ok_or_else(|| needs("a positive count"))?;
            }
            "--seed" => {
                let seed = arguments.next().and_then(|text| text.parse().ok());
                request.seed = seed.ok_or_else(|| needs("a whole number"))?;
            }
            name => request.methods.push(Method::from_name(name).ok_or_else(|| {
                io::Error::other(format!("no option or estimator {name}: try --help or --list"))
            })?),
        }
    }
    if request.only_closing && (request.csv || request.svg.is_some()) {
        return Err(io::Error::other("--csv and --svg need the main experiment: drop --closing"));
    }
    Ok(Some(request))
}

fn run(request: &Request, out: &mut impl Write) -> io::Result<()> {
    let (draws, seed) = (request.draws, request.seed);
    let is_wanted =
        |method: &Method| request.methods.is_empty() || request.methods.contains(method);
    if !request.only_closing {
        let methods: Vec<_> = Method::all().filter(is_wanted).collect();
        let adaptive_draws = draws.div_ceil(100);
        let measured = in_parallel("estimators", &methods, |&method| {
            let global = Integrator::Estimator(method, Scheme::Global);
            let [lorentz, waldvogel] = [Family::Lorentz, Family::Waldvogel]
                .map(|family| family.score(global, SUMMARY_TOLERANCE, adaptive_draws, seed));
            Measured { method, table: Table::measure(method, draws, seed), lorentz, waldvogel }
        });
        if let Some(path) = &request.svg {
            fs::write(path, plot::svg(&measured))
                .map_err(|error| io::Error::other(format!("cannot write {path}: {error}")))?;
        }
        if request.csv {
            return report::csv(out, &measured);
        }
        measured.iter().try_for_each(|one| report::table(out, one))?;
        report::summary(out, &measured, adaptive_draws)?;
    }

    let mut methods = request.methods.clone();
    if methods.is_empty() {
        methods.extend(closing::PUBLISHED.iter().filter_map(|(name, _)| Method::from_name(name)));
    }
    let integrators: Vec<_> = methods
        .into_iter()
        .map(Integrator::as_in_the_review)
        .chain([Integrator::Default])
        .collect();
    let closing_draws = draws.div_ceil(10);
    let scores = in_parallel("closing experiments", &integrators, |&integrator| {
        let score =
            |family: Family| family.score(integrator, closing::TOLERANCE, closing_draws, seed);
        (integrator, [Family::Lorentz, Family::Waldvogel].map(score))
    });
    report::closing(out, &scores, closing_draws)
}

/// Does the jobs on every core, and shows progress on standard error.
fn in_parallel<J: Sync, R: Send>(title: &str, jobs: &[J], work: impl Fn(&J) -> R + Sync) -> Vec<R> {
    let waiting = Mutex::new(jobs.iter().enumerate());
    let next = || waiting.lock().ok()?.next();
    let (sender, receiver) = mpsc::channel();
    let mut done = Vec::new();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            let (sender, work) = (sender.clone(), &work);
            let mut results = std::iter::from_fn(next).map(move |(at, job)| (at, work(job)));
            scope.spawn(move || results.try_for_each(|result| sender.send(result)));
        }
        drop(sender);
        for result in receiver {
            done.push(result);
            let overwrite = io::stderr().is_terminal() && done.len() < jobs.len();
            eprint!(
                "{title}: {} of {}{}",
                done.len(),
                jobs.len(),
                if overwrite { '\r' } else { '\n' }
            );
        }
    });
    done.sort_by_key(|&(at, _)| at);
    done.into_iter().map(|(_, result)| result).collect()
}
