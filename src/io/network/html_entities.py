"""Prints HTML's named entities as one C++ string, with a line "&NAME;=TEXT" for each."""

from html.entities import html5

for name, text in html5.items():
    if name.endswith(";") and "\n" not in text:
        escaped = "".join(f"\\{byte:03o}" for byte in text.encode())
        print(f'"&{name}={escaped}\\n"')
