//! Gives each name its database and schema, as the statements before it have set them, and so tells tables apart.

use std::collections::{HashMap, HashSet};

use gramz_grammars::internal::{Name, Note, NoteKind, Statement, TableHints, name_as_text};

/// A place in [`Namer::objects`].
pub(super) type ObjectId = usize;

/// A table, or anything else that has a name.
#[derive(Default)]
pub(super) struct Object {
    pub name: Name,
    /// The name as it was first spelled, and how many parts that gives.
    spelled: String,
    pub spelled_parts: usize,
    /// The parts before those, outermost first.
    context: Vec<Qualifier>,
    /// From 1, its place among the tables that have had its whole name, one after another.
    pub number: usize,
    pub created_in_dump: Option<u32>,
    /// The same for what is no table.
    made_in_dump: Option<u32>,
    /// The last dump that had rows for it.
    pub rows_in_dump: Option<u32>,
    /// Whether a later statement removes those rows.
    pub is_cleared: bool,
    /// The dump in which another object took its name.
    pub replaced_in_dump: Option<u32>,
}

#[derive(Clone, Default)]
struct Qualifier {
    part: Vec<u8>,
    spelled: String,
    /// Whether a statement has changed to it. Then it is listed even where the name needs no qualifier.
    is_used: bool,
}

#[derive(Default)]
pub(super) struct Namer {
    pub objects: Vec<Object>,
    /// The object that each whole name stands for by now.
    current: HashMap<Name, ObjectId>,
    hints: TableHints,
    database: Qualifier,
    /// Whether a statement has changed the database since the last rows. A heading then does not overrule it.
    is_just_used: bool,
    search_path: Vec<Qualifier>,
    /// How many headings have been met.
    pub dump: u32,
}

impl Qualifier {
    fn new(note: &Note, is_used: bool) -> Self {
        let part = note.name.last().cloned().unwrap_or_default();
        Self { spelled: name_as_text(if note.text.is_empty() { &part } else { &note.text }), part, is_used }
    }
}

impl Namer {
    /// Starts on text of a grammar with these hints.
    pub fn start(&mut self, hints: TableHints) {
        (self.hints, self.database, self.search_path) = (hints, Qualifier::default(), Vec::new());
        self.dump += 1;
    }

    /// The current database, and whether a statement has changed to it.
    pub fn database(&self) -> (&[u8], bool) {
        (&self.database.part, self.database.is_used)
    }

    pub fn has_schemas(&self) -> bool {
        self.hints.has_schemas
    }

    /// The database among the parts of a whole name.
    pub fn database_of<'a>(&self, name: &'a Name) -> &'a [u8] {
        name.first().filter(|_| self.hints.has_databases && name.len() > 1).map_or(&[], Vec::as_slice)
    }

    /// What the whole names in the schema or database called `name` start with.
    pub fn namespace(&self, name: &Name) -> Name {
        let database = (self.hints.has_databases && self.hints.has_schemas).then(|| self.database.part.clone());
        database.into_iter().chain(name.last().cloned()).collect()
    }

    /// The objects that the names in a namespace stand for by now, in order.
    fn within(&self, namespace: &Name) -> Vec<ObjectId> {
        let inside = self.current.iter().filter(|(name, _)| name.starts_with(namespace));
        let mut objects: Vec<_> = inside.map(|(_, &object)| object).collect();
        objects.sort_unstable();
        objects
    }

    /// Follows what a statement does to names. Returns the table that it creates.
    pub fn follow(&mut self, statement: &Statement) -> Option<ObjectId> {
        self.dump += u32::from(statement.has(NoteKind::Heading));
        self.is_just_used &= !statement.has(NoteKind::Ending);
        if let Some(note) = statement.notes_of(NoteKind::Database).last() {
            let database = Qualifier::new(note, statement.has(NoteKind::Use));
            if database.is_used || (!self.is_just_used && database.part != self.database.part) {
                (self.is_just_used, self.database) = (database.is_used, database);
            }
        }
        if statement.has(NoteKind::Schema) {
            self.search_path = statement.notes_of(NoteKind::Schema).map(|note| Qualifier::new(note, false)).collect();
        }
        for note in statement.notes_of(NoteKind::Clears) {
            let mut cleared: Vec<_> = match statement.notes_of(NoteKind::Namespace).next() {
                Some(namespace) => self.within(&self.namespace(&namespace.name)),
                None => self.find(&note.name).into_iter().collect(),
            };
            cleared.retain(|&table| self.objects[table].rows_in_dump.is_some());
            for table in cleared {
                self.objects[table].is_cleared = true;
                self.renew(table);
            }
        }
        let note = statement.notes_of(NoteKind::Create).next()?;
        let mut table = self.object_in(0, &note.name, &note.text);
        let Object { created_in_dump, made_in_dump, rows_in_dump, .. } = self.objects[table];
        if rows_in_dump.max(created_in_dump).max(made_in_dump).is_some_and(|dump| dump != self.dump) {
            table = self.renew(table);
        }
        self.spell(table, 0, &note.name, &name_as_text(&note.text));
        self.objects[table].created_in_dump = Some(self.dump);
        Some(table)
    }

    /// The table that rows under this name belong to. It is listed as its first rows spell it, if `spelled` is given.
    pub fn rows(&mut self, name: &Name, spelled: &str) -> ObjectId {
        let schema = self.schema_of(name);
        let found = self.object_in(schema, name, b"");
        let table = self.loaded_here(found);
        self.spell(table, schema, name, spelled);
        self.note_rows(table);
        table
    }

    /// The table that this dump's rows go to under the name of `table`.
    pub fn loaded_here(&mut self, table: ObjectId) -> ObjectId {
        // Two dumps that name no database may be of any two.
        let is_anonymous = self.database_of(&self.objects[table].name).is_empty();
        let is_another = is_anonymous && self.objects[table].rows_in_dump.is_some_and(|dump| dump != self.dump);
        if is_another { self.renew(table) } else { table }
    }

    /// The sequence or index that this dump makes under the name of `object`. An earlier dump's is another.
    pub fn made_here(&mut self, object: ObjectId) -> ObjectId {
        let is_another = self.objects[object].made_in_dump.is_some_and(|dump| dump != self.dump);
        let object = if is_another { self.renew(object) } else { object };
        self.objects[object].made_in_dump = Some(self.dump);
        object
    }

    /// Whether another table has had this one's whole name, or has it later.
    pub fn has_twin(&self, table: ObjectId) -> bool {
        let Object { name, number, .. } = &self.objects[table];
        let last = self.current.get(name).map_or(0, |&last| self.objects[last].tables_so_far());
        *number > 1 || last > 1
    }

    /// Takes this spelling of the table's name, unless rows have given one.
    fn spell(&mut self, table: ObjectId, schema: usize, name: &Name, spelled: &str) {
        if self.objects[table].rows_in_dump.is_none() && !spelled.is_empty() {
            let (context, object) = (self.context(schema, name.len()), &mut self.objects[table]);
            (object.spelled, object.spelled_parts, object.context) = (spelled.into(), name.len(), context);
        }
    }

    pub fn note_rows(&mut self, table: ObjectId) {
        (self.objects[table].rows_in_dump, self.is_just_used) = (Some(self.dump), false);
    }

    /// Makes the object's name stand for a new one from here on.
    pub fn renew(&mut self, id: ObjectId) -> ObjectId {
        self.objects[id].replaced_in_dump = Some(self.dump);
        let Object { name, spelled, spelled_parts, context, .. } = &self.objects[id];
        let (name, spelled, context) = (name.clone(), spelled.clone(), context.clone());
        self.add(Object { name, spelled, spelled_parts: *spelled_parts, context, ..Object::default() })
    }

    /// The object of this name, if there is one.
    pub fn find(&self, name: &Name) -> Option<ObjectId> {
        self.current.get(&self.whole_name(self.schema_of(name), name)).copied()
    }

    /// The object of the note's name, which is made if there is none.
    pub fn object(&mut self, note: &Note) -> ObjectId {
        self.object_in(self.schema_of(&note.name), &note.name, &note.text)
    }

    /// Like [`object`](Self::object), but a name without a schema is in that of `neighbour`.
    pub fn object_beside(&mut self, neighbour: ObjectId, note: &Note) -> ObjectId {
        let outer = &self.objects[neighbour].name;
        let name = [&outer[..outer.len().saturating_sub(note.name.len())], &note.name].concat();
        self.object_in(0, &name, &note.text)
    }

    fn object_in(&mut self, schema: usize, name: &Name, spelled: &[u8]) -> ObjectId {
        let whole = self.whole_name(schema, name);
        self.current.get(&whole).copied().unwrap_or_else(|| {
            let (spelled, context) = (name_as_text(spelled), self.context(schema, name.len()));
            self.add(Object { name: whole, spelled, spelled_parts: name.len(), context, ..Object::default() })
        })
    }

    fn add(&mut self, object: Object) -> ObjectId {
        let earlier = self.current.insert(object.name.clone(), self.objects.len());
        self.objects
            .push(Object { number: earlier.map_or(0, |earlier| self.objects[earlier].tables_so_far()) + 1, ..object });
        self.objects.len() - 1
    }

    /// The first schema of the search path that has such an object, or else the first.
    fn schema_of(&self, name: &Name) -> usize {
        let has = |&schema: &usize| self.current.contains_key(&self.whole_name(schema, name));
        (0..self.search_path.len()).filter(|_| self.search_path.len() > 1).find(has).unwrap_or(0)
    }

    fn levels(&self, schema: usize) -> Vec<Qualifier> {
        let schema = self.hints.has_schemas.then(|| self.search_path.get(schema).cloned().unwrap_or_default());
        self.hints.has_databases.then(|| self.database.clone()).into_iter().chain(schema).collect()
    }

    /// What a name of this many parts leaves out.
    fn context(&self, schema: usize, parts: usize) -> Vec<Qualifier> {
        let mut levels = self.levels(schema);
        levels.truncate((levels.len() + 1).saturating_sub(parts));
        levels
    }

    fn whole_name(&self, schema: usize, name: &Name) -> Name {
        let levels = self.levels(schema);
        let missing = (levels.len() + 1).saturating_sub(name.len());
        let mut whole: Name = std::iter::repeat_n(Vec::new(), missing).chain(name.iter().cloned()).collect();
        // A part may also be left empty between two dots.
        whole.iter_mut().zip(levels).filter(|(part, _)| part.is_empty()).for_each(|(part, level)| *part = level.part);
        whole
    }

    /// A different name for each of `tables`: as the dump spells it, qualified where that is needed, and numbered
    /// where even that is not enough.
    pub fn listed_names(&self, tables: &[ObjectId]) -> Vec<String> {
        let objects = || tables.iter().map(|&table| &self.objects[table]);
        let mut meanings: HashMap<Vec<&[u8]>, HashSet<&Name>> = HashMap::new();
        objects().for_each(|object| _ = meanings.entry(object.short_name()).or_default().insert(&object.name));
        let names: Vec<String> =
            objects().map(|object| object.listed(meanings[&object.short_name()].len() > 1)).collect();

        let mut taken = HashSet::new();
        let number = |(&table, name): (&ObjectId, String)| {
            let mut name = self.numbered(table, name);
            // Only a name that itself holds a number sign, or spells out bytes, can still be taken.
            while !taken.insert(name.clone()) {
                name.push('#');
            }
            name
        };
        tables.iter().zip(names).map(number).collect()
    }

    pub fn numbered(&self, table: ObjectId, name: String) -> String {
        if self.has_twin(table) { format!("{name}#{}", self.objects[table].number) } else { name }
    }
}

impl Object {
    /// How many tables have had its whole name, up to this object.
    fn tables_so_far(&self) -> usize {
        self.number - usize::from(self.rows_in_dump.or(self.created_in_dump).is_none())
    }

    /// The parts that are listed where no other table shares them.
    fn short_name(&self) -> Vec<&[u8]> {
        let used = self.context.iter().filter(|qualifier| qualifier.is_used).map(|qualifier| &qualifier.part[..]);
        used.chain(self.name.iter().skip(self.context.len()).map(Vec::as_slice)).collect()
    }

    pub fn listed(&self, is_qualified: bool) -> String {
        let shown =
            self.context.iter().filter(|qualifier| qualifier.is_used || is_qualified && !qualifier.part.is_empty());
        shown.map(|qualifier| qualifier.spelled.as_str()).chain([self.spelled.as_str()]).collect::<Vec<_>>().join(".")
    }
}
