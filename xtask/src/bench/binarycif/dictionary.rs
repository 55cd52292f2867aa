//! A made-up component dictionary, with the categories, layout and sizes of the wwPDB's.

use std::fmt::Write;

use fastrand::Rng;

const COMPONENT: &str = "id name type pdbx_type formula mon_nstd_parent_comp_id pdbx_synonyms \
    pdbx_formal_charge pdbx_initial_date pdbx_modified_date pdbx_ambiguous_flag pdbx_release_status \
    pdbx_replaced_by pdbx_replaces formula_weight one_letter_code three_letter_code \
    pdbx_model_coordinates_details pdbx_model_coordinates_missing_flag pdbx_ideal_coordinates_details \
    pdbx_ideal_coordinates_missing_flag pdbx_model_coordinates_db_code pdbx_subcomponent_list \
    pdbx_processing_site";
const ATOM: &str = "comp_id atom_id alt_atom_id type_symbol charge pdbx_align pdbx_aromatic_flag \
    pdbx_leaving_atom_flag pdbx_stereo_config pdbx_backbone_atom_flag pdbx_n_terminal_atom_flag \
    pdbx_c_terminal_atom_flag model_Cartn_x model_Cartn_y model_Cartn_z pdbx_model_Cartn_x_ideal \
    pdbx_model_Cartn_y_ideal pdbx_model_Cartn_z_ideal pdbx_component_atom_id pdbx_component_comp_id \
    pdbx_ordinal";
const BOND: &str =
    "comp_id atom_id_1 atom_id_2 value_order pdbx_aromatic_flag pdbx_stereo_config pdbx_ordinal";
const DESCRIPTOR: &str = "comp_id type program program_version descriptor";
const IDENTIFIER: &str = "comp_id type program program_version identifier";
const AUDIT: &str = "comp_id action_type date processing_site";

/// `blocks` components of 48 atoms on average, the same each time.
pub(super) fn generate(blocks: usize) -> String {
    let (mut text, mut rng) = (String::new(), Rng::with_seed(49_000));
    for index in 0..blocks {
        component(&mut text, &format!("A{index:04X}"), &mut rng);
    }
    text
}

fn component(text: &mut String, id: &str, rng: &mut Rng) {
    let count = rng.usize(6..=90);
    let elements = Vec::from_iter((0..count).map(|at| {
        if at < count / 2 {
            pick(rng, &["C", "C", "C", "N", "O"])
        } else {
            "H"
        }
    }));
    let has_primes = rng.u8(..10) == 0;
    let names = Vec::from_iter(elements.iter().enumerate().map(|(at, element)| {
        match has_primes && at % 3 == 0 {
            true => format!("\"{element}{at}'\""),
            false => format!("{element}{at}"),
        }
    }));
    let name = phrase(
        rng,
        count / 3,
        &[
            "methyl", "-2-", "(3S)", "amino", "phenyl", "oxy", "-1H-", "yl]", " acid",
        ],
    );
    let date = format!(
        "20{:02}-{:02}-{:02}",
        rng.u8(..25),
        rng.u8(1..13),
        rng.u8(1..29)
    );
    let values = format!(
        "{id}|\"{name}\"|NON-POLYMER|HETAIN|\"C{} H{} N2 O3\"|?|?|0|{date}|{date}|N|REL|?|?|{:.3}|?|{id}|?|N|Corina|N|{}ABC|?|RCSB",
        count / 3,
        count / 2,
        count as f64 * 7.5 + rng.f64(),
        rng.u8(1..10)
    );
    let _ = writeln!(text, "data_{id}\n# ");
    for (item, value) in COMPONENT.split_whitespace().zip(values.split('|')) {
        let _ = writeln!(text, "_chem_comp.{item:<38}{value} ");
    }

    let centre = [(); 3].map(|()| rng.f64() * 120.0 - 40.0);
    let atom = |at: usize| {
        let (name, element, aromatic) = (&names[at], elements[at], pick(rng, &["N", "N", "Y"]));
        let places = centre
            .into_iter()
            .chain([0.0; 3])
            .map(|centre| format!("{:<7.3} ", centre + rng.f64() * 12.0 - 6.0));
        let places = String::from_iter(places);
        format!(
            "{name:<4} {name:<4} {element} 0 1 {aromatic} N N N N N {places}{name:<4} {id} {:<2}",
            at + 1
        )
    };
    table(text, id, "chem_comp_atom", ATOM, (0..count).map(atom));
    let bond = |at: usize| {
        let (order, aromatic) = (
            pick(rng, &["SING", "SING", "SING", "DOUB"]),
            pick(rng, &["N", "N", "Y"]),
        );
        format!(
            "{:<4} {:<4} {order} {aromatic} N {:<2}",
            names[at / 2],
            names[(at + 1) % count],
            at + 1
        )
    };
    table(text, id, "chem_comp_bond", BOND, (0..count + 2).map(bond));
    let descriptors = [
        "SMILES           ACDLabs              12.01",
        "InChI            InChI                1.03 ",
        "InChIKey         InChI                1.03 ",
        "SMILES_CANONICAL CACTVS               3.385",
        "SMILES           CACTVS               3.385",
        "SMILES_CANONICAL \"OpenEye OEToolkits\" 2.0.7",
        "SMILES           \"OpenEye OEToolkits\" 2.0.7",
    ];
    let descriptor = |start| {
        format!(
            "{start} \"{}\"",
            phrase(
                rng,
                count / 2,
                &["C", "c1cc", "(=O)", "N", "[C@H]", "O", "c2"]
            )
        )
    };
    table(
        text,
        id,
        "pdbx_chem_comp_descriptor",
        DESCRIPTOR,
        descriptors.map(descriptor),
    );
    let programs = ["ACDLabs              12.01", "\"OpenEye OEToolkits\" 2.0.7"];
    let identifiers = programs.map(|program| format!("\"SYSTEMATIC NAME\" {program} \"{name}\""));
    table(
        text,
        id,
        "pdbx_chem_comp_identifier",
        IDENTIFIER,
        identifiers,
    );
    let audits =
        ["Create component", "Initial release"].map(|action| format!("\"{action}\" {date} RCSB"));
    table(text, id, "pdbx_chem_comp_audit", AUDIT, audits);
    text.push_str("# \n");
}

fn table(
    text: &mut String,
    id: &str,
    category: &str,
    items: &str,
    rows: impl IntoIterator<Item = String>,
) {
    text.push_str("# \nloop_\n");
    for item in items.split_whitespace() {
        let _ = writeln!(text, "_{category}.{item} ");
    }
    for row in rows {
        let _ = writeln!(text, "{id} {row} ");
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn phrase(rng: &mut Rng, len: usize, parts: &[&'static str]) -> String {
    (0..len).map(|_| pick(rng, parts)).collect()
}
