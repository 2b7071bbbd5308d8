//! One of cbindgen's declarations, laid out for reading.

const WIDTH: usize = 100;

/// The structs that get a macro to initialise them.
const INITIALISED: [&str; 3] = ["quadrel_report", "quadrel_options", "quadrel_adapt_options"];

pub struct Declaration {
    pub name: String,
    pub text: String,
}

impl Declaration {
    pub fn new(raw: &str) -> Self {
        let (mut text, mut code, mut comment) = (String::new(), Vec::new(), Vec::new());
        for line in raw.lines() {
            let indent = &line[..line.len() - line.trim_start().len()];
            match line.trim() {
                "/**" => comment.clear(),
                "*/" => text += &lay_out_comment(&indent[1..], &comment),
                // A Rust heading, where a new paragraph will do.
                "* # Safety" => {}
                words if words.starts_with('*') => comment.push(&words[1..]),
                words => {
                    code.push(words);
                    text += &wrap(indent, words);
                }
            }
        }
        let name = name(&code).to_owned();
        if INITIALISED.contains(&name.as_str()) {
            text += &initialiser(&name, &code);
        }
        Self { name, text }
    }
}

/// The first word with our prefix, but for a function the one before its arguments.
fn name<'a>(code: &[&'a str]) -> &'a str {
    let words = |text: &'a str| text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_ours = |word: &&str| word.to_lowercase().starts_with("quadrel_");
    let before_arguments = code[0].split_once('(').and_then(|(head, _)| words(head).next_back());
    before_arguments.filter(is_ours).or_else(|| words(code[0]).find(is_ours)).unwrap()
}

/// Every field is given, or compilers would warn. The first is the size.
fn initialiser(name: &str, code: &[&str]) -> String {
    let zero = |field: &&str| match field.split(' ').next() {
        _ if field.contains('*') || field.contains("_fn ") => ", NULL",
        Some("double") if field.contains('[') => ", {0.0}",
        Some("double") => ", 0.0",
        _ => ", 0",
    };
    let zeros: String = code[2..code.len() - 1].iter().map(zero).collect();
    format!("\n#define {}_INIT {{sizeof({name}){zeros}}}\n", name.to_uppercase())
}

/// On one line, if it fits there.
fn lay_out_comment(indent: &str, lines: &[&str]) -> String {
    let whole = format!("{indent}/**{} */", lines.concat());
    if whole.len() <= WIDTH {
        return whole + "\n";
    }
    let lines: String = lines.iter().map(|line| format!("{indent} *{line}\n")).collect();
    format!("{indent}/**\n{lines}{indent} */\n")
}

/// Breaks a long line between arguments.
fn wrap(indent: &str, code: &str) -> String {
    let (mut text, mut line) = (String::new(), indent.to_owned());
    for piece in code.split_inclusive(", ") {
        if line.len() + piece.trim_end().len() > WIDTH {
            text += &format!("{}\n", line.trim_end());
            line = format!("{indent}    ");
        }
        line += piece;
    }
    text + &line + "\n"
}
