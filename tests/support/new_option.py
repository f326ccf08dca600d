"""Adds one declaration to the table as it is imported, and prints what each face makes of it."""

import json
import re
from importlib.machinery import SourceFileLoader

DECLARATION = '    restarts: int = option(3, Whole(1, 9), "How often to start again.")\n'


def get_code(loader, name, usual=SourceFileLoader.get_code):
    if name != "revsynth.options.tasks":
        return usual(loader, name)
    source = loader.get_source(name).replace("    effort: float", f"{DECLARATION}    effort: float")
    return compile(source, loader.path, "exec")


def main():
    SourceFileLoader.get_code = get_code
    from fastapi.testclient import TestClient
    from option_faces import FACES

    from revsynth.options import SearchOptions
    from revsynth.service.app import create_app

    read, usual = [], SearchOptions.control

    def control(options, *args, **more):
        read.append(options.restarts)
        return usual(options, *args, **more)

    SearchOptions.control = control
    report = {"read": {}, "refusals": {}}
    with TestClient(create_app()) as client:
        for name, ask in FACES.items():
            read.clear()
            ask(client, restarts=7)
            report["read"][name] = read[-1]
            try:
                ask(client, restarts=10)
            except ValueError as error:
                report["refusals"][name] = str(error)
        schemas = client.get("/openapi.json").json()["components"]["schemas"]
        fields = {
            name: each.get("properties", {}).get("restarts") for name, each in schemas.items()
        }
        report["fields"] = {name: field for name, field in fields.items() if field}
        report["controls"] = re.findall(r'<input name="restarts"[^>]*>', client.get("/").text)
    print(json.dumps(report))


if __name__ == "__main__":
    main()
