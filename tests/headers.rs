//! The committed C headers are what cbindgen makes of the sources, and the prime tables what their
//! rules give.
//!
//! `BPAS_WRITE_HEADERS=1 cargo test --test headers` rewrites them.

#[path = "headers/listed.rs"]
mod listed;
#[path = "headers/prime_tables.rs"]
mod prime_tables;

use cbindgen::{Builder, Config, DocumentationStyle, ItemType, Language, Style};
use std::path::Path;
use std::{env, fs};

struct Header {
    /// Below include/.
    path: &'static str,
    summary: &'static str,
    /// Below src/capi/. A mod.rs brings its modules.
    sources: &'static [&'static str],
    system_includes: &'static [&'static str],
    includes: &'static [&'static str],
    /// Types to declare although no function of this header names them.
    types: &'static [&'static str],
}

const HEADERS: &[Header] = &[
    Header {
        path: "bpas/native.h",
        summary: "The native interface: fields, elements, transforms, polynomials, integers, and settings.",
        // In the order in which a user meets them. A test checks that no file of native/ is left out.
        sources: &[
            "status.rs",
            "native/field.rs",
            "native/primes.rs",
            "native/conversions.rs",
            "native/elements.rs",
            "native/plan.rs",
            "native/poly.rs",
            "native/algebra.rs",
            "native/subresultants.rs",
            "native/divisor.rs",
            "native/factoring.rs",
            "native/integer_algebra.rs",
            "native/progress.rs",
            "native/message.rs",
            "native/settings.rs",
            "native/library.rs",
        ],
        // gmp.h declares its stream functions only after stdio.h.
        system_includes: &["stddef.h", "stdint.h", "stdio.h", "gmp.h"],
        includes: &[],
        types: &[],
    },
    Header {
        path: "bpas/distributed.h",
        summary: "Transforms over several processes. Programs include bpas/mpi.h instead.",
        sources: &["distributed.rs"],
        system_includes: &[],
        includes: &["native.h"],
        types: &[],
    },
    Header {
        path: "bpas/legacy.h",
        summary: "What the paper's calls and BPAS's share: integer types and the error handler.",
        sources: &["statusless/types.rs", "statusless/errors.rs"],
        system_includes: &[],
        includes: &[],
        types: &["sfixn", "usfixn16", "usfixn32", "usfixn64"],
    },
    Header {
        path: "bpas/class_support.h",
        summary: "What the C++ classes call. Programs use the templates of FFT/src instead.",
        sources: &["classes.rs"],
        system_includes: &["stddef.h", "stdint.h"],
        includes: &[],
        types: &[],
    },
    Header {
        path: "bpas/paper.h",
        summary: "The paper's listings and algorithms. They fail as bpas_set_error_handler describes.",
        sources: &["paper/mod.rs"],
        system_includes: &[],
        includes: &["legacy.h", "native.h"],
        types: &[],
    },
    Header {
        path: "bpas/dense_polynomials.h",
        summary: "BPAS's dense polynomials. A complete BPAS declares the same names, so no other header includes this.",
        sources: &[
            "bpas/dense/types.rs",
            "bpas/dense/modular.rs",
            "bpas/dense/chain.rs",
            "bpas/dense/integers.rs",
        ],
        system_includes: &[],
        includes: &["compat_types.h"],
        types: &[],
    },
];

/// BPAS's header paths. Their structs are written by hand, in bpas/compat_types.h.
const COMPAT_HEADERS: &[Header] = &[
    Header {
        path: "FiniteFields/gfpf_arithmetic_decl.h",
        summary: "BPAS's arithmetic on elements of k digits modulo r^k + 1, and its set-up.",
        sources: &["bpas/arithmetic/mod.rs"],
        system_includes: &[],
        includes: &["gfpf_types.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/gfpf_six_step_fft_decl.h",
        summary: "BPAS's transforms on elements of k digits modulo p = r^k + 1.",
        sources: &["bpas/six_step.rs"],
        system_includes: &[],
        includes: &["gfpf_types.h", "srgfn_primes.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/gfpf_gmp_fft_decl.h",
        summary: "BPAS's arithmetic and transforms on integers modulo p.",
        sources: &["bpas/gmp_fft/mod.rs"],
        system_includes: &[],
        includes: &["gfpf_types.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/gfpf_gmp_tools_decl.h",
        summary: "BPAS's conversions, inverses and roots of unity.",
        sources: &["bpas/gmp_tools/mod.rs"],
        system_includes: &[],
        includes: &["gfpf_types.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/small_prime_field_fft.h",
        summary: "BPAS's arithmetic and transforms modulo a word prime, in Montgomery form.",
        sources: &["bpas/small_fft/mod.rs"],
        system_includes: &[],
        includes: &["fourier_primes_u64.h", "gfpf_types.h"],
        types: &[],
    },
    Header {
        path: "FFT/src/fft_iter_main.h",
        summary: "BPAS's default transform modulo a word prime, and its tables.",
        sources: &["bpas/iterative_fft.rs"],
        system_includes: &[],
        includes: &["../../FiniteFields/SmallPrimeField_Support.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/cpu_timer.h",
        summary: "BPAS's timer.",
        sources: &["bpas/timer.rs"],
        system_includes: &[],
        includes: &["../bpas/compat_types.h"],
        types: &[],
    },
    Header {
        path: "FiniteFields/SmallPrimeField_Support.h",
        summary: "BPAS's word-sized field. Montgomery form is for 2^64, or 2^32 in the calls that end in 32.",
        sources: &["bpas/small_prime_field.rs"],
        system_includes: &["stdint.h", "stdlib.h", "unistd.h"],
        includes: &["../bpas/compat_inline.h", "../bpas/compat_types.h"],
        types: &[],
    },
];

fn strings(items: &[&str]) -> Vec<String> {
    items.iter().map(|&item| item.to_owned()).collect()
}

/// Renames the boundary's pointer types to ones that cbindgen writes as `const T *` and `T *`.
fn copy_with_plain_pointers(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for name in fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name()) {
            copy_with_plain_pointers(&from.join(&name), &to.join(&name));
        }
    } else {
        let text = fs::read_to_string(from).unwrap().replace(": In<", ": Cell<*const ");
        fs::write(to, text.replace("Out<", "NonNull<").replace("Owned<", "NonNull<")).unwrap();
    }
}

impl Header {
    fn generate(&self, sources: &Path) -> Vec<u8> {
        let mut config = Config {
            language: Language::C,
            header: Some(format!(
                "/* {}\n * Generated by cbindgen: edit src/capi, then see tests/headers.rs. */",
                self.summary
            )),
            include_guard: Some(self.path.to_uppercase().replace(['/', '.'], "_")),
            no_includes: true,
            sys_includes: strings(self.system_includes),
            includes: strings(self.includes),
            cpp_compat: true,
            usize_is_size_t: true,
            style: Style::Both,
            documentation_style: DocumentationStyle::C99,
            line_length: 110,
            ..Config::default()
        };
        if self.path.ends_with("fft_iter_main.h") {
            // cbindgen puts a trailer after the include guard.
            config.trailer = Some("#include \"../../bpas/roots_inline.h\"".to_owned());
        }
        config.export.include = strings(self.types);
        config.export.item_types = vec![
            ItemType::Constants,
            ItemType::Enums,
            ItemType::Functions,
            ItemType::Globals,
            ItemType::OpaqueItems,
            ItemType::Structs,
            ItemType::Typedefs,
            ItemType::Unions,
        ];
        let with_source = |builder: Builder, source| builder.with_src(sources.join(source));
        let builder = self.sources.iter().fold(Builder::new().with_config(config), with_source);
        let mut text = Vec::new();
        builder.generate().unwrap_or_else(|error| panic!("{}: {error}", self.path)).write(&mut text);
        text
    }
}

#[test]
fn every_native_source_has_its_place() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/capi/native")).unwrap() {
        let source = format!("native/{}", entry.unwrap().file_name().display());
        assert!(
            source == "native/mod.rs" || HEADERS[0].sources.contains(&&*source),
            "native.h lacks {source}"
        );
    }
}

#[test]
fn headers_match_the_sources() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ffi");
    copy_with_plain_pointers(&root.join("src/capi"), &sources);
    let mut stale = Vec::new();
    let declarations = HEADERS
        .iter()
        .chain(COMPAT_HEADERS)
        .map(|header| (header.path.to_owned(), header.generate(&sources)));
    for (name, text) in declarations.chain(prime_tables::generate()) {
        let path = root.join("include").join(&name);
        if fs::read(&path).is_ok_and(|committed| committed == text) {
            continue;
        }
        if env::var_os("BPAS_WRITE_HEADERS").is_some() {
            fs::write(&path, text).expect("the header is writable");
        } else {
            stale.push(name);
        }
    }
    assert!(stale.is_empty(), "{stale:?} are stale: run BPAS_WRITE_HEADERS=1 cargo test --test headers");
}
