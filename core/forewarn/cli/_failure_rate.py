"""`forewarn bayes`: beliefs, and the failure rate they give, from a network file."""

from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.bayes import (
    PRIOR_WEIGHT,
    WORST_FREQUENCY,
    Evidence,
    FailureModel,
    Network,
    Node,
    check_axioms,
    diagnosis,
    influences,
    learn,
    outlook,
    posterior,
    record_columns,
    records_in,
)
from forewarn.bayes.files import FORMATS, MOST_BYTES, identifiers, read_network, write_network
from forewarn.cli._common import (
    Json,
    TableOptions,
    notice,
    number,
    print_json,
    print_table,
    print_tables,
    say,
    takes_table,
)
from forewarn.errors import InputError, about
from forewarn.units import figure, listed, percent


def _option(help: str, metavar: str, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, show_default=False)


@takes_table
def bayes(
    network: Annotated[Path, typer.Argument(help="A BIF, XMLBIF, GeNIe XDSL or Hugin NET file.")],
    target: Annotated[str | None, _option("The node to give the beliefs of.", "NODE")] = None,
    evidence: Annotated[list[str] | None, _option("A state that was seen.", "NODE=STATE")] = None,
    likelihood: Annotated[list[str] | None, _option("How well each state fits what was seen.", "NODE=W1,W2")] = None,
    lock: Annotated[list[str] | None, _option("A belief that other evidence does not move.", "NODE=P1,P2")] = None,
    failure: Annotated[str | None, _option("The target's failure state: adds rate, MTBF and causes.", "STATE")] = None,
    worst_frequency: Annotated[str | None, _option("Failures a day at a probability of 1. Default 1.", "F")] = None,
    bad: Annotated[list[str] | None, _option("A parent's bad state. Default: its worst.", "NODE=STATE")] = None,
    convert: Annotated[Path | None, _option("Save the network as .bif, .xmlbif, .xdsl or .net.", "FILE")] = None,
    labels: Annotated[bool, typer.Option("--labels", help="Call nodes by their captions, not their ids.")] = False,
    scale: Annotated[bool, typer.Option("--scale", help="Scale table rows that do not sum to 1.")] = False,
    records: Annotated[Path | None, _option("First learn from a table with a column per node.", "FILE")] = None,
    prior_weight: Annotated[str | None, _option("Records that each present row is worth. Default 10.", "N")] = None,
    json: Json = False,
    *,
    table: TableOptions,
) -> None:
    """Exact beliefs in a Bayesian network, and the failure rate that they give."""
    asks_about_a_node = evidence or likelihood or lock or failure is not None
    if target is None and (convert is None or asks_about_a_node):
        raise InputError("Name the node to ask about with --target NODE.")
    if failure is None and (bad or worst_frequency is not None):
        raise InputError("--bad and --worst-frequency need the failure state. Add --failure STATE.")
    if records is None and (prior_weight is not None or table != TableOptions()):
        raise InputError("--prior-weight and the options for tables need records. Add --records FILE.")
    result: dict[str, Any] = {}
    with about(network), network.open("rb") as file:
        model = read_network(file.read(MOST_BYTES + 1), labels=labels, scale=scale)
    if records is not None:
        model, used = _learnt(model, records, table, prior_weight or "10")
        result["records_used"] = used
    if target is not None:
        with about(network):
            node = model.node(_meant(target, model.by_name))
            known = _evidence(model, {"--evidence": evidence, "--likelihood": likelihood, "--lock": lock})
            result["posterior"] = posterior(model, node.name, known)
            if failure is not None:
                study = FailureModel.make(
                    name="Network",
                    network=model,
                    evidence=known,
                    failure_node=node.name,
                    failure_state=_state(node, failure),
                    worst_frequency=_frequency(worst_frequency),
                )
                result |= _analysis(study, _bad_states(model, node, bad or []))
    if convert is not None:
        _save(model, convert)
        result["saved"] = str(convert)
    if json:
        print_json(result)
    elif target is not None:
        _print_beliefs(node, result["posterior"])
        if failure is not None:
            _print_analysis(result)


def _learnt(network: Network, path: Path, table: TableOptions, prior_weight: str) -> tuple[Network, dict[str, int]]:
    weight = number("--prior-weight", prior_weight, PRIOR_WEIGHT)
    with about(path):
        records = records_in(network, table.read(path, record_columns(network)))
        table.settle(path, records.problems)
        learnt = learn(FailureModel.make(name="Network", network=network), records, weight)
        if not any(learnt.used.values()):
            raise InputError("No row gives a node together with all its parents. Add their columns, or rows.")
    untouched = [name for name, count in learnt.used.items() if not count]
    if untouched:
        notice(f"{path}: no row gives these with all their parents, so they stay as they are: {listed(untouched)}.")
    return learnt.model.network, learnt.used


def _meant(text: str, names: Collection[str]) -> str:
    """A name may also be typed as its id in a saved file, or in another case. An unknown one comes back as it is."""
    text = " ".join(text.split())
    if text in names:
        return text
    by_id = {each: name for name, each in identifiers(names).items()}
    if text in by_id:
        return by_id[text]
    alike = [name for name in names if name.casefold() == text.casefold()]
    if not alike:
        alike = [name for each, name in by_id.items() if each.casefold() == text.casefold()]
    return alike[0] if len(alike) == 1 else text


def _state(node: Node, text: str) -> str:
    return node.states[node.place(_meant(text, node.states))]


def _split(network: Network, option: str, text: str) -> tuple[Node, str]:
    """NODE=VALUE, cut at the '=' that leaves a node and, if possible, one of its states: both may hold a '='."""
    cuts = []
    for at, letter in enumerate(text):
        if letter == "=":
            name = _meant(text[:at], network.by_name)
            cuts.append((name, text[at + 1 :]))
    if not cuts:
        raise InputError(f"{option}: '{text}' should have the form NODE=VALUE.")
    known = [(network.by_name[name], value) for name, value in cuts if name in network.by_name]
    whole = [(node, value) for node, value in known if _meant(value, node.states) in node.states]
    if len(whole) > 1:
        ids = identifiers(network.by_name)
        choices = listed([f"{ids[node.name]}={value}" for node, value in whole], "or")
        raise InputError(f"{option}: '{text}' can be read in more than one way. Use the node's id: {choices}.")
    if whole:
        return whole[0]
    if known:
        return known[-1]
    name, value = cuts[0]
    return network.node(name), value  # the network refuses the unknown name


def _evidence(network: Network, options: dict[str, list[str] | None]) -> dict[str, Evidence]:
    found: dict[str, Evidence] = {}
    for option, texts in options.items():
        for text in texts or ():
            node, value = _split(network, option, text)
            if option == "--evidence":
                each = Evidence(state=_state(node, value))
            else:
                each = _weighted_evidence(option, text, value)
            if node.name in found and found[node.name] != each:
                raise InputError(f"'{node.name}' has evidence twice. Keep one.")
            found[node.name] = each
    return found


def _weighted_evidence(option: str, text: str, value: str) -> Evidence:
    separator = ";" if ";" in value else ","
    weights = [number(option, weight) for weight in value.split(separator)]
    kind = "locked" if option == "--lock" else "likelihood"
    try:
        return Evidence.make(kind=kind, weights=weights)
    except InputError as error:
        raise InputError(f"{option} {text}: {error}") from None


def _frequency(text: str | None) -> float:
    return 1.0 if text is None else number("--worst-frequency", text, WORST_FREQUENCY)


def _bad_states(network: Network, target: Node, texts: list[str]) -> dict[str, str]:
    found = {}
    for text in texts:
        node, state = _split(network, "--bad", text)
        if node.name not in target.parents:
            raise InputError(f"--bad: '{node.name}' is not a parent of '{target.name}'. Name one of its parents.")
        found[node.name] = _state(node, state)
    return found


def _analysis(model: FailureModel, chosen: dict[str, str]) -> dict[str, Any]:
    today = outlook(model)
    worst = {each.node: each.worst for each in influences(model.but(evidence={}))}
    bad_states = worst | chosen
    axioms = check_axioms(model.but(bad_states=bad_states))
    return {
        "failure_probability": today.probability,
        "failure_rate": today.rate,
        "mtbf": today.mtbf,
        "influences": [{**asdict(each), "swing": each.swing} for each in influences(model)],
        # A failure that cannot happen has no causes.
        "causes": [asdict(each) for each in diagnosis(model)] if today.probability else [],
        "bad_states": {name: bad_states[name] for name in axioms.checked},
        "axiom_breaches": axioms.breaches,
    }


def _save(network: Network, path: Path) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind in {"xml", "bifxml"}:
        kind = "xmlbif"
    with about(path):
        path.write_bytes(write_network(network, kind))
    notice(f"Saved {path} as {FORMATS[kind]}.")


def _print_beliefs(node: Node, beliefs: dict[str, float]) -> None:
    rows = [(state, figure(chance, 6)) for state, chance in beliefs.items()]
    print_table([(node.name, "Probability"), *rows])


def _print_analysis(result: dict[str, Any]) -> None:
    say(f"\nFailure rate: {figure(result['failure_rate'])} a day")
    say(f"MTBF: {figure(result['mtbf'])} days" if result["mtbf"] else "MTBF: no failure is expected")
    if result["influences"]:
        rows = [("Parent", "Swing", "Failure probability in each state")]
        for each in result["influences"]:
            states = ", ".join(f"{state} {percent(chance)}" for state, chance in each["by_state"].items())
            rows.append((each["node"], percent(each["swing"]), states))
        print_tables(rows)
    if result["causes"]:
        causes = [("Likely cause", "State", "Now", "Given a failure")]
        for each in result["causes"]:
            causes.append((each["node"], each["state"], percent(each["before"]), percent(each["after"])))
        print_tables(causes)
    if result["bad_states"]:
        bad_states = listed(f"{node}={state}" for node, state in result["bad_states"].items())
        say(f"\nAxioms, with the bad states {bad_states}:")
        for axiom, breaches in result["axiom_breaches"].items():
            say(f"{axiom}: {'broken' if breaches else 'holds'}.")
            for breach in breaches:
                say(f"  {breach}")
