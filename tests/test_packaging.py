import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

from revenge_ml.tracking.history import experiment_runs

ROOT = Path(__file__).resolve().parents[1]
STAGES = [
    "corpus",
    "text",
    "themes",
    "learn",
    "cluster",
    "tracking",
    "report",
    "reproduction",
    "cli",
]


def test_imports_point_up_the_stages_and_each_framework_has_one_home():
    homes = {
        "mlflow": "tracking",
        "hydra": "cli",
        "omegaconf": "cli",
        "typer": "cli",
        "ray": "cluster",
    }
    package = ROOT / "src" / "revenge_ml"
    for path in package.rglob("*.py"):
        stage = path.relative_to(package).parts[0]
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                top, *rest = (getattr(node, "module", None) or node.names[0].name).split(".")
                assert homes.get(top, stage) == stage, path
                if top == "revenge_ml" and stage in STAGES and rest and rest[0] in STAGES:
                    assert STAGES.index(rest[0]) <= STAGES.index(stage), path


def test_the_built_wheel_runs_outside_the_checkout(store):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(store)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    shutil.unpack_archive(next(store.glob("*.whl")), store / "site", "zip")
    script = (
        "import revenge_ml.cli.main as cli, revenge_ml.locations as at\n"
        "print(at.shipped('conf'), at.shipped('lexicons'), at.shipped('experiments'))\n"
        "cli.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "reproduce", "analysis2", "tune=none", "cv=holdout"],
        env=os.environ | {"PYTHONPATH": str(store / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(str(store / "site")) == 3
    assert [run.status for run in experiment_runs()] == ["FINISHED"] * 2


def test_mlflow_run_adopts_the_projects_run(store):
    for name in ("MLproject", "python_env.yaml"):
        shutil.copy(ROOT / name, store)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["mlflow", "run", ".", "--env-manager", "local", "-P", "tune=none", "-P", "model=lda"]
    done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    (run,) = experiment_runs()
    assert (run.status, run.params["model"]) == ("FINISHED", "lda")
    assert run.tags["mlflow.project.entryPoint"] == "main"
    assert run.model_id
