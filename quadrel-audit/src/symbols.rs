//! Names for addresses, from debugging information or else from a symbol table.

use addr2line::Loader;
use object::{Object, ObjectSymbol, ReadCache, SymbolKind};
use std::collections::HashMap;
use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Where distributions install the debugging information of a stripped file.
const BY_BUILD_ID: &str = "/usr/lib/debug/.build-id";

pub struct Place {
    /// The executable or library, unless the code was made at run time.
    pub object: Option<PathBuf>,
    /// As `addr2line` takes it.
    pub offset: u64,
    pub function: Option<String>,
    pub file: Option<String>,
    pub line: Option<u32>,
}

/// Each file is read once.
#[derive(Default)]
pub struct Symbols(HashMap<PathBuf, Binary>);

impl Symbols {
    /// The start of a function is named for that function, and any other address for the innermost
    /// one that was inlined there.
    pub fn describe(&mut self, object: &Path, offset: u64, is_start: bool) -> Place {
        let binary = self.0.entry(object.into()).or_insert_with(|| Binary::open(object));
        let mut place = binary.by_debugging_information(offset, is_start).unwrap_or(Place {
            object: None,
            offset,
            function: None,
            file: None,
            line: None,
        });
        place.object = (!object.as_os_str().is_empty()).then(|| object.components().collect());
        place.function = place.function.or_else(|| binary.by_symbol(offset));
        place
    }
}

#[derive(Default)]
struct Binary {
    debugging_information: Option<Loader>,
    functions: Vec<(Range<u64>, String)>,
}

impl Binary {
    /// A file that has gone, or cannot be parsed, names nothing.
    fn open(path: &Path) -> Self {
        let mut binary = Self::default();
        let mut source = path.to_owned();
        if let Some(companion) = binary.read_symbols(path).filter(|companion| companion.exists()) {
            binary.read_symbols(&companion);
            source = companion;
        }
        Self { debugging_information: Loader::new(source).ok(), ..binary }
    }

    /// Gives the path that the file's separate debugging information would have.
    fn read_symbols(&mut self, path: &Path) -> Option<PathBuf> {
        let bytes = ReadCache::new(File::open(path).ok()?);
        let file = object::File::parse(&bytes).ok()?;
        let symbols = file.symbols().chain(file.dynamic_symbols());
        self.functions.extend(symbols.filter(|it| it.kind() == SymbolKind::Text).filter_map(
            |it| {
                Some((
                    it.address()..it.address().checked_add(it.size())?,
                    it.name().ok()?.to_owned(),
                ))
            },
        ));
        if let Ok(Some((name, _))) = file.gnu_debuglink()
            && let beside = path.with_file_name(str::from_utf8(name).ok()?)
            && beside.exists()
        {
            return Some(beside);
        }
        let (first, rest) = file.build_id().ok()??.split_first()?;
        let rest: String = rest.iter().map(|byte| format!("{byte:02x}")).collect();
        Some(format!("{BY_BUILD_ID}/{first:02x}/{rest}.debug").into())
    }

    fn by_debugging_information(&self, offset: u64, is_start: bool) -> Option<Place> {
        let mut frames = self.debugging_information.as_ref()?.find_frames(offset).ok()?;
        let mut frames = std::iter::from_fn(|| frames.next().ok()?);
        let frame = if is_start { frames.last() } else { frames.next() }?;
        Some(Place {
            object: None,
            offset,
            function: frame.function.and_then(|name| Some(name.demangle().ok()?.into_owned())),
            file: frame.location.as_ref().and_then(|at| Some(at.file?.to_owned())),
            line: frame.location.and_then(|at| at.line),
        })
    }

    /// Only a symbol that holds the address: in a stripped file the nearest is another function's.
    fn by_symbol(&self, offset: u64) -> Option<String> {
        let (_, name) = self.functions.iter().find(|(addresses, _)| addresses.contains(&offset))?;
        Some(addr2line::demangle_auto(name.into(), None).into_owned())
    }
}
