"""From a spec in any form to a truth table. `reading` picks the reader."""
