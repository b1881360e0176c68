//! The state that all builds of one command share: the sources, LLVM, and where messages go.

use std::cell::{OnceCell, Ref, RefCell};

use crate::back::llvm::{IrForm, Library, LoadError, Loader};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Stage};
use crate::base::source::{FileId, Origin, Sources};
use crate::front::common::encoding;
use crate::front::{Checked, CheckedProgram, Choice, Foreign, Language, Reviewer};
use crate::semantics::options::LanguageOptions;
use crate::tools::translator::{self, Translator};

pub struct Session<'a> {
    pub sources: Sources,
    pub monitor: &'a Monitor,
    reporter: &'a dyn Reporter,
    loader: Loader,
    llvm: OnceCell<Library>,
    shown: RefCell<Vec<Diagnostic>>,
}

/// Shows messages as they arise, so that a warning need not wait for the end of a long build.
pub trait Reporter {
    fn show(&self, sources: &Sources, diagnostic: &Diagnostic);
}

/// A source file, and how to read it.
pub struct Input<'a> {
    pub origin: &'a Origin,
    /// `None` to detect it from the file.
    pub language: Option<Language>,
    pub options: LanguageOptions,
}

/// A file that has been read, and is to be built.
pub enum Subject {
    Source(Analysis),
    /// IR or assembly, which is checked for each target anew.
    Code(FileId, IrForm),
}

/// What the front end made of a file, with or without errors.
pub struct Analysis {
    pub file: FileId,
    pub language: Language,
    pub options: LanguageOptions,
    checked: Option<Box<dyn Checked>>,
}

impl<'a> Session<'a> {
    pub fn new(reporter: &'a dyn Reporter, monitor: &'a Monitor, loader: Loader) -> Session<'a> {
        let (sources, llvm, shown) = Default::default();
        Session { sources, monitor, reporter, loader, llvm, shown }
    }

    pub fn read(&mut self, input: &Input) -> Result<Subject, Failure> {
        let Some(form) = input.ir_form() else { return self.analyze(input).map(Subject::Source) };
        let file = self.read_code(input.origin, form)?;
        // The course gives its programs all sorts of endings, so `.s` is only a hint. But a blank
        // file is what a failed back end leaves, and must not pass for an empty program.
        let source = &self.sources[file];
        if form == IrForm::Assembly
            && Foreign::of(source, None) != Some(Foreign::Assembly)
            && !encoding::words(source, b'#').is_empty()
        {
            return self.analyze_file(file, input).map(Subject::Source);
        }
        Ok(Subject::Code(file, form))
    }

    /// The front end: reads, parses and checks a file, and shows its errors and warnings.
    pub fn analyze(&mut self, input: &Input) -> Result<Analysis, Failure> {
        let file = self.load(input.origin)?;
        self.analyze_file(file, input)
    }

    fn analyze_file(&mut self, file: FileId, input: &Input) -> Result<Analysis, Failure> {
        if let Some(foreign) = Foreign::of(&self.sources[file], input.language) {
            return Err(foreign.refusal(&self.sources[file]).into());
        }
        let choice = Choice::new(input.language, &self.sources[file]);
        let language = choice.language;
        let options = input.options.clone();
        let mut diagnostics = Diagnostics::default();
        let checked = self.monitor.time(Stage::Analyze, || {
            language.frontend().analyze(&mut self.sources, file, &options, &mut diagnostics)
        });
        let mut diagnostics = diagnostics.into_sorted();
        let mut reviewer = Reviewer::new(choice, &options);
        diagnostics.iter_mut().for_each(|diagnostic| reviewer.review(&self.sources, diagnostic));
        language.ignored_option(&options).iter().chain(&diagnostics).for_each(|it| self.show(it));
        Ok(Analysis { file, language, options, checked })
    }

    /// Makes the translator of a grammar file or a built-in grammar, and shows its errors and
    /// warnings.
    pub fn generate(&mut self, origin: &Origin) -> Result<(FileId, Translator), Failure> {
        let file = match origin.path().and_then(translator::built_in) {
            Some(text) => self.sources.add(&origin.to_string(), text.into())?,
            None => self.load(origin)?,
        };
        let mut diagnostics = Diagnostics::default();
        let translator = self.monitor.time(Stage::Generate, || {
            Translator::generate(&mut self.sources, file, &mut diagnostics)
        });
        diagnostics.into_sorted().iter().for_each(|diagnostic| self.show(diagnostic));
        Ok((file, translator.ok_or(Failure::Rejected)?))
    }

    pub fn load(&mut self, origin: &Origin) -> Result<FileId, Failure> {
        Ok(self.monitor.time(Stage::Read, || self.sources.load(origin))?)
    }

    /// Loads LLVM on first use.
    pub fn llvm(&self) -> Result<&Library, LoadError> {
        if let Some(library) = self.llvm.get() {
            return Ok(library);
        }
        let library = self.monitor.time(Stage::LoadLlvm, || self.loader.load())?;
        library.warning().iter().for_each(|warning| self.show(warning));
        Ok(self.llvm.get_or_init(|| library))
    }

    pub fn show(&self, diagnostic: &Diagnostic) {
        self.reporter.show(&self.sources, diagnostic);
        self.shown.borrow_mut().push(diagnostic.clone());
    }

    pub fn shown(&self) -> Ref<'_, Vec<Diagnostic>> {
        self.shown.borrow()
    }
}

impl Subject {
    pub fn file(&self) -> FileId {
        let (Subject::Source(Analysis { file, .. }) | Subject::Code(file, _)) = self;
        *file
    }
}

impl Analysis {
    pub fn is_accepted(&self) -> bool {
        self.checked.is_some()
    }

    /// `None` if the program has errors.
    pub fn program<'a>(&'a self, sources: &'a Sources) -> Option<CheckedProgram<'a>> {
        let Analysis { file, language, ref options, .. } = *self;
        Some(CheckedProgram { sources, file, language, program: self.checked.as_deref()?, options })
    }
}
