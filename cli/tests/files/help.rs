//! Shell completions and man pages.

use crate::Sandbox;

#[test]
fn bash_completes_commands_and_flags() {
    let complete = |line: &str| {
        let call = r#"_gramz gramz "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}""#;
        Sandbox::new().succeeds(&format!(
            "set +e; . <(gramz completions bash); COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); {call}"
        ))
    };
    assert_eq!(complete("gramz reco"), "recover\n");
    assert_eq!(complete("gramz cat --ta"), "--table\n");
}

#[test]
fn each_shell_gets_its_script() {
    let sandbox = Sandbox::new();
    for (shell, hook) in [("zsh", "#compdef gramz"), ("fish", "complete -c gramz"), ("powershell", "Register-")] {
        let script = sandbox.succeeds(&format!("gramz completions {shell}"));
        assert!(script.contains(hook) && script.contains("parity"), "{shell}");
    }
    sandbox.fails("gramz completions ksh", "possible values");
}

#[test]
fn every_page_that_the_man_page_names_is_written() {
    let sandbox = Sandbox::new();
    let main = sandbox.succeeds("gramz man --dir pages/man1; gramz man | tee main; cmp main pages/man1/gramz.1");
    assert!(main.contains(r"\-\-parity") && main.contains(".SH EXAMPLES"));
    let named: Vec<_> = main.lines().filter_map(|line| line.strip_prefix(r"gramz\-")?.strip_suffix("(1)")).collect();
    assert!(named.contains(&"recover"));
    for command in named {
        assert!(sandbox.succeeds(&format!("cat pages/man1/gramz-{command}.1")).contains(&format!("gramz {command}")));
    }
    sandbox.fails("gramz man --dir shop.sql", "shop.sql");
}
