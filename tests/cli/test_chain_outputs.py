"""The tables and the summary of a plan with chains."""

from pathlib import Path

from chain_samples import INSTANCE, PLAN, checked
from program import ROOT, Json, changed, run


def tables(folder: Path, instance: Json = INSTANCE, plan: Json = PLAN) -> dict[str, list[str]]:
    checked(folder, instance, plan, "--tables", folder)
    return {file.stem: file.read_text().splitlines() for file in folder.glob("*.csv")}


def test_each_stage_has_a_row(tmp_path: Path) -> None:
    assert tables(tmp_path)["plan_stages"] == [
        "user,stage,name,node,position,work,rate_in,rate_out,needs",
        "camera,0,detect,box,2,30,40,1,gpu: 0.75 | memory: 2",
        "camera,1,,dc,4,2,1,1,",
        "robot,0,steer,hub,1,5,4,2,memory: 6",
        "sensor,0,sum,hub,1,1,2,2,",
        "drone,0,detect,,,6,8,0.2,gpu: 0.5",
    ]


def test_each_kind_has_a_row_for_each_node(tmp_path: Path) -> None:
    rows = tables(tmp_path)["plan_kinds"]
    assert rows[:3] == ["node,label,kind,load,has", "mast,,memory,0,0", "hub,,memory,6,8"]
    assert rows[7:] == ["box,,gpu,0.75,1", "dc,,gpu,0,0"]


def test_users_have_the_work_of_their_stages(tmp_path: Path) -> None:
    plan = changed(changed(PLAN, "assignments.0.compute", {"hub": 7}), "assignments.1.compute", ...)
    assert tables(tmp_path, plan=plan)["plan_users"] == [
        "id,slice,node,rate,work,max_delay,admitted,reason,route,compute,delay,quota,kind,to",
        "camera,video,mast,40,32,30,true,,mast > hub > box > hub > dc,box: 30 | dc: 2,7,,,dc",
        "robot,control,mast,4,5,2,true,,mast > hub > mast,hub: 5,2,,,mast",
        "backup,video,mast,10,0,,true,,mast > hub > dc,,5,,,dc",
        "sensor,control,mast,2,1,,true,,mast > hub,hub: 1,1,,,",
        "phone,video,hub,3,3,,true,,hub,hub: 3,0,,,",
        "drone,video,mast,8,6,,false,needs,,,,,gpu,dc",
    ]


def test_a_name_is_no_formula(tmp_path: Path) -> None:
    instance = changed(INSTANCE, "users.0.chain.0.name", "=1+1, twice")
    assert tables(tmp_path, instance)["plan_stages"][1].startswith('camera,0,"\'=1+1, twice",box')


def test_without_chains_there_are_three_tables_and_no_needs(tmp_path: Path) -> None:
    files = [ROOT / f"tests/samples/{name}-2.json" for name in ("instance", "plan")]
    assert "Needs" not in run("check", *files, "--tables", tmp_path).stdout
    assert len(list(tmp_path.glob("plan_*"))) == 3
    assert ",delay,quota\n" in (tmp_path / "plan_users.csv").read_text()


def test_the_summary_says_how_full_each_kind_is(tmp_path: Path) -> None:
    lines = checked(tmp_path, INSTANCE, PLAN).splitlines()
    assert "Kept out   1 for want of gpu" in lines
    needs = "memory 8 of 88 (at most 75%, on hub), gpu 0.75 of 1 (at most 75%, on box)"
    assert f"Needs      {needs}" in lines
    assert "memory 0 of 88, gpu 0 of 1\n" in checked(tmp_path, INSTANCE, {"assignments": []})
