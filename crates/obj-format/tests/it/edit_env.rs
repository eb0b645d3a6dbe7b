use obj_format::Format::Env;

use crate::{check_edit, check_refusal};

#[test]
fn a_value_keeps_its_quotes_and_stays_literal() {
    check_edit(Env, "export A=1 # c\n", "A = 2", "export A=2 # c\n");
    check_edit(Env, "A= # c\n", r#"A = "$x y""#, "A='$x y' # c\n");
    check_edit(Env, "A='x'\n", r#"A = "it's""#, "A=\"it's\"\n");
    check_edit(Env, "A=\"x\"\n", r#"A = "$y\n""#, "A='$y\n'\n");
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
