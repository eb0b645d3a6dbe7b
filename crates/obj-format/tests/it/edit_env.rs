use obj_format::File;
use obj_format::Format::Env;
use obj_path::view::NodeView;

use crate::{check_edit, check_refusal, edited};

#[test]
fn a_value_keeps_its_quotes_and_stays_literal() {
    check_edit(Env, "export A=1 # c\n", "A = 2", "export A=2 # c\n");
    check_edit(Env, "A= # c\n", r#"A = "$x y""#, "A='$x y' # c\n");
    check_edit(Env, "A='x'\n", r#"A = "it's""#, "A=\"it's\"\n");
    check_edit(Env, "A=\"x\"\n", r#"A = "$y""#, "A='$y'\n");
}

#[test]
fn a_line_break_in_a_value_gets_no_carriage_return() {
    let text = edited(Env, "A=1\r\nB=2\r\n", r#"A = "x\ny"; C = "p\nq""#).unwrap();
    assert_eq!(text, "A='x\ny'\r\nB=2\r\nC='p\nq'\r\n");
    assert_eq!(edited(Env, &text, "D = 4").unwrap(), text + "D=4\r\n");
}

#[test]
fn a_variable_that_was_expanded_stays_so() {
    check_edit(Env, "A=\"$HOST/a\"\n", r#"A = "$HOST/b""#, "A=\"$HOST/b\"\n");
    check_edit(Env, "A=${HOST}:1\n", r#"A = "${HOST}:2""#, "A=${HOST}:2\n");
    check_edit(Env, "A=${TAG:-1}\n", r#"A = "v ${TAG:-2}""#, "A=\"v ${TAG:-2}\"\n");
    check_edit(Env, "A=\"$(pwd)/a\"\n", r#"A = "$(pwd)/b""#, "A=\"$(pwd)/b\"\n");
    check_edit(Env, "A=\"\\$X $X\"\n", r#"A = "$X, $X""#, "A=\"\\$X, $X\"\n");
}

#[test]
fn a_new_dollar_sign_is_literal() {
    check_edit(Env, "A=$HOST\n", r#"A = "$HOSTNAME""#, "A='$HOSTNAME'\n");
    check_edit(Env, "A='$HOST'\n", r#"A = "$HOST/a""#, "A='$HOST/a'\n");
    check_edit(Env, "A=$HOST\n", r#"A = "$HOST/$id""#, "A=\"$HOST/\\$id\"\n");
    let refusal = edited(Env, "A=${HOST}\n", r#"A = "${HOST}${PORT}""#).unwrap_err();
    assert!(refusal.to_string().contains("no quoting of `${`"), "{refusal}");
}

#[test]
fn a_quote_may_be_escaped_as_python_dotenv_does() {
    let file = File::parse("A='it\\'s'\nB='say \\'hi\\'' # c\nC='dir\\'\n", Env).unwrap();
    assert_eq!(file.root().unwrap().to_json(), r#"{"A":"it's","B":"say 'hi'","C":"dir\\"}"#);
}

#[test]
fn names_come_and_go() {
    check_edit(Env, "export A=1", "b = true", "export A=1\nexport b=true\n");
    check_edit(Env, "A=1\n# c\nB='x\ny'\nA=2\n", "del A; del B", "# c\n");
    check_edit(Env, "A=1\nA=2\n", "A = 3", "A=1\nA=3\n");
}

#[test]
fn only_flat_text_can_be_set() {
    check_refusal(Env, "", "A.b = 1", "cannot write `A`: a .env file is flat, and holds only text");
    check_refusal(Env, "A=1", "A = null", "cannot write `A`: a variable cannot be null");
    let name =
        "cannot write `a;b`: a name in a .env file has only letters, digits, `_`, `.` and `-`";
    check_refusal(Env, "", "a;b = 1", name);
}

#[test]
fn a_renamed_variable_keeps_its_line() {
    check_edit(
        Env,
        "export A='some text' # c\nB=1\n",
        "move A C",
        "export C='some text' # c\nB=1\n",
    );
}
