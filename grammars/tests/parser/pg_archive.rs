//! Small archives in the layouts of `pg_dump -Fc -Z0` and `-Ft`, version 1.14.

const TABLES: [(u32, &str, &str, [&str; 2]); 2] =
    [(65, "t", "(id, note)", ["1\tone\n", "2\t\\N\n"]), (66, "u", "(letter)", ["x\n", "y\n"])];
const NULL: [u8; 5] = [1, 1, 0, 0, 0];

fn integer(value: u32) -> Vec<u8> {
    [&[0][..], &value.to_le_bytes()].concat()
}

fn text(text: &str) -> Vec<u8> {
    [integer(text.len() as u32), text.into()].concat()
}

fn contents(is_tar: bool) -> Vec<u8> {
    let entry = |id: u32, tag: &str, kind: &str, definition: Option<&str>, copy: Option<&str>| {
        let or_null = |it: Option<&str>| it.map_or(NULL.into(), text);
        let place = if is_tar { or_null(copy.map(|_| format!("{id}.dat")).as_deref()) } else { vec![1; 9] };
        let head =
            [integer(id), integer(copy.is_some().into()), text("0"), text("0"), text(tag), text(kind), integer(2)];
        let statements = [or_null(definition), NULL.into(), or_null(copy)];
        let rest =
            [text("public"), NULL.into(), NULL.into(), text("owner"), text("false"), text("7"), NULL.into(), place];
        [head.concat(), statements.concat(), rest.concat()].concat()
    };
    let mut out = [&b"PGDMP\x01\x0e\x00\x04\x08"[..], &[if is_tar { 3 } else { 1 }], &integer(0).repeat(8)].concat();
    out.extend([text("shop"), text("15.1"), text("15.1"), integer(6)].concat());
    out.extend(entry(1, "ENCODING", "ENCODING", Some("SET client_encoding = 'UTF8';\n"), None));
    for (id, name, columns, _) in TABLES {
        out.extend(entry(id - 60, name, "TABLE", Some(&format!("CREATE TABLE public.{name} {columns};\n")), None));
    }
    for (id, name, columns, _) in TABLES {
        out.extend(entry(id, name, "TABLE DATA", None, Some(&format!("COPY public.{name} {columns} FROM stdin;\n"))));
    }
    out.extend(entry(70, "i", "INDEX", Some("CREATE INDEX i ON public.t (id);\n"), None));
    out
}

pub fn custom_archive() -> Vec<u8> {
    let mut archive = contents(false);
    for (id, _, _, rows) in TABLES {
        archive.extend([vec![1], integer(id)].concat());
        archive.extend(rows.into_iter().chain(["\\.\n\n\n", ""]).flat_map(text));
    }
    archive
}

pub fn tar_archive() -> Vec<u8> {
    let data = TABLES.map(|(id, _, _, rows)| (format!("{id}.dat"), (rows.concat() + "\\.\n\n\n").into_bytes()));
    let script = ("restore.sql".into(), b"COPY public.t (id, note) FROM stdin;\n\\.\n".to_vec());
    let mut archive = Vec::new();
    for (name, content) in [("toc.dat".to_owned(), contents(true))].into_iter().chain(data).chain([script]) {
        let mut header = [0; 512];
        header[..name.len()].copy_from_slice(name.as_bytes());
        header[100..136].copy_from_slice(format!("0000600\x000004000\x000002000\0{:011o}\0", content.len()).as_bytes());
        header[257..262].copy_from_slice(b"ustar");
        archive.extend(header.iter().chain(&content));
        archive.resize(archive.len().next_multiple_of(512), 0);
    }
    archive.extend([0; 1024]);
    archive
}
