"""A plain control on the page for each option that has no control of its own in index.html."""

from html import escape

from revsynth.options import OptimizeOptions, Option, SynthesisOptions

_TASKS = {
    "synthesize": SynthesisOptions.declared("page"),
    "optimize": OptimizeOptions.declared("page"),
}
_PLACE = "<!-- other options -->"
_INPUT_MODES = {"integer": "numeric", "number": "decimal"}  # form.js sends these as numbers.


def with_other_options(html: str) -> str:
    controls = {}
    for task, options in _TASKS.items():
        for name, option in options.items():
            has_its_own = f' name="{name}"' in html or f'<fieldset id="{name}"' in html
            # form.js makes no list of a plain control's text.
            if not has_its_own and option.kind.schema.get("type") != "array":
                is_shared = all(name in others for others in _TASKS.values())
                controls[name] = _control(name, option, "" if is_shared else f' data-task="{task}"')
    return html.replace(_PLACE, "".join(controls.values()))


def _control(name: str, option: Option, for_task: str) -> str:
    title, hint, schema = (
        name.replace("_", " ").capitalize(),
        escape(option.help),
        option.kind.schema,
    )
    if schema.get("type") == "boolean":
        box = f'<input type="checkbox" name="{name}"{" checked" * option.default}>'
        text = f"<span>{title} <small>{hint}</small></span>"
        return f'<label class="check wide"{for_task}>{box}{text}</label>'
    usual = "" if option.default is None else escape(str(option.default))
    if "enum" in schema:  # The default comes first.
        values = dict.fromkeys([usual, *map(escape, schema["enum"])])
        choices = "".join(f'<option value="{each}">{each or "None"}</option>' for each in values)
        field = f'<select name="{name}">{choices}</select>'
    else:
        mode = _INPUT_MODES.get(schema.get("type", ""), "text")
        field = f'<input name="{name}" inputmode="{mode}" placeholder="{usual}" autocomplete="off">'
    return f'<label title="{hint}"{for_task}>{title} {field}</label>'
