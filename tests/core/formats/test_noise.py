"""`--noise` and `--observable`."""

from pathlib import Path

import pytest
import stim

from linkedcluster.core import InputError, distance, load

NOISE = (
    "after_clifford_depolarization",
    "before_round_data_depolarization",
    "before_measure_flip_probability",
    "after_reset_flip_probability",
)
TWO = "error(0.1) D0 L0\nerror(0.1) D0\nerror(0.1) D1 L1\nerror(0.1) D1 D2\nerror(0.1) D2 L2\n"


@pytest.mark.parametrize(
    ("name", "d"),
    [
        ("surface_code:rotated_memory_x", 5),
        ("surface_code:rotated_memory_z", 3),
        ("surface_code:unrotated_memory_x", 3),
        ("repetition_code:memory", 7),
        ("color_code:memory_xyz", 5),
    ],
)
def test_the_distance_is_that_under_stims_own_noise(from_text, name, d):
    ours = distance(from_text(str(stim.Circuit.generated(name, distance=d, rounds=3)), noise=0.001))
    theirs = distance(from_text(str(stim.Circuit.generated(name, distance=d, rounds=3, **dict.fromkeys(NOISE, 0.001)))))
    assert (ours.lower, ours.upper) == (theirs.lower, theirs.upper)


def test_just_what_the_note_says_is_added(from_text):
    quiet = "RX[mine] 0\nR 1 2 3\nTICK\nREPEAT 2 {\nCX 0 1 1 2\nTICK\nMR 3\n}\n"
    quiet += "CX rec[-1] 3\nTICK\nMPP X0*X1*X2 Z0*Z1\nM 3\n"
    loop = "CX 0 1\nDEPOLARIZE2(p) 0 1\nCX 1 2\nDEPOLARIZE2(p) 1 2\n{}TICK\nMR(p) 3\nX_ERROR(p) 3\n"
    noisy = (
        "RX 0\nZ_ERROR(p) 0\nR 1 2 3\nX_ERROR(p) 1 2 3\nTICK\n"
        + loop.format("DEPOLARIZE1(p) 3\n")
        + loop.format("")
        + "CX rec[-1] 3\nDEPOLARIZE1(p) 0 1 2\nTICK\n"
        + "MPP(p) X0*X1*X2\nDEPOLARIZE1(p) 0 1 2\nMPP(p) Z0*Z1\nDEPOLARIZE2(p) 0 1\nM(p) 3\n"
    )
    ending = "DETECTOR rec[-1]\nDETECTOR rec[-4]\nOBSERVABLE_INCLUDE(0) rec[-5]"
    code = from_text(quiet + ending, noise=0.01)
    added = stim.Circuit(code.origins._analysis.numbered.text).without_tags()
    assert str(added).replace("DEPOLARIZE1(0.01)\n", "") == str(stim.Circuit(noisy.replace("(p)", "(0.01)") + ending))
    assert "Noise of strength 0.01 was added" in " ".join(code.notes)
    assert code.source.endswith("--noise 0.01")


def test_faults_are_named_by_the_users_own_lines(from_text):
    text = str(stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=4))
    code = from_text(text, noise=0.001)
    lines, faults = text.split("\n"), code.origins.faults(range(code.n))
    for fault in faults:
        own = lines[fault.line - 1].split()
        assert own[0] == "TICK" or (fault.line == fault.gate.line and set(map(str, fault.qubits)) <= set(own))
        assert len(fault.passes) == lines[fault.line - 1].startswith(" ")
    assert {fault.passes for fault in faults} == {(), (1,), (2,), (3,)}


def test_only_the_chosen_observables_count(cli):
    Path("two.dem").write_text(TWO)
    for chosen, d, flipped in (("0", 2, [0]), ("1", 3, [1]), ("2,1", 3, [1, 2]), ("0,1", 2, [0])):
        record = cli("distance", "two.dem", "--observable", chosen, "--json").json
        assert (record["lower"], record["upper"], record["witness"]["observables"]) == (d, d, flipped)
    assert "It flips observables 1 and 2." in cli("distance", "two.dem", "--observable", "1,2").out
    assert "Only observable 1 of its 3 counts." in load("two.dem", observables=1).notes
    assert load("two.dem", observables=[2, 1]).source == "two.dem --observable 1,2"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hook", "--noise", "0.01"], "already has noise, as DEPOLARIZE2 on line 10"),
        (["two.dem", "--noise", "0.01"], "error model"),
        (["steane", "--noise", "0.01"], "for Stim circuits"),
        (["toric:3", "--noise", "0.01"], "not recipes"),
        (["quiet.stim", "--noise", "0"], "above 0"),
        (["quiet.stim", "--noise", "nan"], "above 0"),
        (["quiet.stim"], "--noise P"),
        (["two.dem", "--observable", "3"], "no observable 3. It has 3 observables"),
        (["two.dem", "--observable", "L0"], "no list of numbers"),
        (["steane", "--observable", "0"], "is a css code"),
    ],
)
def test_refusals(cli, arguments, message):
    Path("two.dem").write_text(TWO)
    Path("quiet.stim").write_text("R 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    ran = cli("distance", *arguments)
    assert (ran.status, message in ran.err) == (2, True), ran.err


def test_no_observable_at_all_is_refused(from_text):
    with pytest.raises(InputError, match="at least one"):
        from_text(TWO, observables=[])
