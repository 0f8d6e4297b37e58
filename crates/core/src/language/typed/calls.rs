//! Other languages' functions, as ours.

use crate::language::builtin::BUILTINS;
use crate::language::lexer::Token;
use crate::language::scope::Scope;
use crate::language::tokens::fill;

/// Names in lower case, how many arguments they take, and ours for the call. No argument appears twice, so
/// nested calls cannot multiply.
const CALLS: [(&str, usize, &str); 33] = [
    ("pow power", 2, "{{$0}^{$1}}"),
    ("ifelse if_else where iif iff if_then_else", 3, "if($0, $1, $2)"),
    ("maximum pmax fmax", 2, "max($0, $1)"),
    ("minimum pmin fmin", 2, "min($0, $1)"),
    ("clip clamp", 3, "min(max($0, $1), $2)"),
    ("fabs absolute", 1, "abs($0)"),
    ("sgn signum", 1, "sign($0)"),
    ("ceiling", 1, "ceil($0)"),
    ("flr", 1, "floor($0)"),
    ("round", 1, "floor({$0} + 0.5)"),
    ("heaviside unitstep heavisidetheta step", 1, "heav($0)"),
    ("heaviside", 2, "heav($0)"),
    ("step", 2, "{{$0}*{t >= {$1}}}"),
    ("arcsin", 1, "asin($0)"),
    ("arccos", 1, "acos($0)"),
    ("arctan", 1, "atan($0)"),
    ("arctan2", 2, "atan2($0, $1)"),
    ("log_10 lg", 1, "log10($0)"),
    ("log_e", 1, "ln($0)"),
    ("log2 log_2", 1, "{ln($0)/ln(2)}"),
    ("log", 2, "{ln($0)/ln($1)}"),
    ("log1p", 1, "ln(1 + {$0})"),
    ("expm1", 1, "{exp($0) - 1}"),
    ("square", 1, "{{$0}^2}"),
    ("hypot", 2, "sqrt({$0}^2 + {$1}^2)"),
    ("plogis expit sigmoid", 1, "{1/{1 + exp(-{$0})}}"),
    ("sech", 1, "{1/cosh($0)}"),
    ("sec", 1, "{1/cos($0)}"),
    ("cot", 1, "{1/tan($0)}"),
    ("gammaln loggamma", 1, "lgamma($0)"),
    ("boole as_numeric float", 1, "{$0}"),
    ("modulo", 2, "mod($0, $1)"),
    ("not", 1, "{{$0} == 0}"),
];

fn listed(name: &str) -> impl Iterator<Item = (usize, &'static str)> {
    let is_named =
        move |call: &&(&str, usize, &str)| call.0.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    CALLS.iter().filter(is_named).map(|&(_, arity, template)| (arity, template))
}

/// Our own function of this name, in any case.
fn built_in(name: &str) -> Option<(&'static str, usize)> {
    let found = BUILTINS.iter().find(|builtin| builtin.name.eq_ignore_ascii_case(name))?;
    Some((found.name, found.arity))
}

/// The most arguments that the function takes, if the token names one, here or elsewhere.
pub fn arity(token: &Token, scope: &Scope) -> Option<usize> {
    let foreign =
        |key: &str| built_in(key).map(|found| found.1).or_else(|| listed(key).map(|call| call.0).max());
    scope.arity(token).or_else(|| foreign(token.key().filter(|key| !scope.is_taken(key))?))
}

/// `template`, unless it calls a function whose name the text has taken for something else.
pub fn fill_if_free(template: &str, like: &Token, parts: &[&[Token]], scope: &Scope) -> Option<Vec<Token>> {
    let mut words = template.split(|sign: char| !sign.is_ascii_alphanumeric());
    (!words.any(|word| scope.is_taken(word))).then(|| fill(template, like, parts))
}

/// The call in our language, or `None` if it is in that already or is not known.
pub fn rewrite(name: &Token, arguments: &[&[Token]], is_square: bool, scope: &Scope) -> Option<Vec<Token>> {
    let key = name.key().filter(|key| !scope.is_taken(key))?;
    let count = arguments.len();
    let joined = |each: &str, between: &str| {
        Vec::from_iter((0..count).map(|index| each.replace('#', &index.to_string()))).join(between)
    };
    let ours = built_in(key);
    let template = match key.to_ascii_lowercase().as_str() {
        "and" => format!("{{{}}}", joined("{{$#} != 0}", "*")),
        "or" => format!("{{{} > 0}}", joined("{{$#} != 0}", "+")),
        // Mathematica gives the base first.
        "log" if count == 2 && is_square => "{ln($1)/ln($0)}".into(),
        word @ ("min" | "max") if count > 2 => {
            format!("{}{}", format!("{word}(").repeat(count - 1), joined("$#)", ", ").replacen(')', "", 1))
        }
        _ if let Some((word, _)) = ours.filter(|ours| ours.1 == count && ours.0 != key) => {
            format!("{word}({})", joined("$#", ", "))
        }
        _ => listed(key).find(|call| call.0 == count)?.1.into(),
    };
    fill_if_free(&template, name, arguments, scope)
}
