"""Random names and values, made of the pieces that mislead a parser of dumps."""

from random import Random

# In the double-byte encodings, the second bytes of these are a backslash, a backtick or a bracket.
LETTERS = {
    "utf-8": "éßЖ表ソ\u2028",
    "latin-1": "éßÿ¿",
    "shift_jis": "表ソ能チゾｱ",
    "gbk": "誠診乣中",
    "big5": "功許蓋亡中",
}
WORDS = ["orders", "Orders", "items", "t", "LOG", "a_b", "x1"]
KEYWORDS = ["select", "table", "VALUES", "user", "insert", "from", "stdin", "END", "begin", "delimiter", "COPY"]
NAME_PIECES = [*" .'\"`\\\n*;,()[]$#%-", "--", "/*", "*/", "$$", "''", '""', "#1", " (", "\\.", "\t"]
TEXT_PIECES = [
    *"'\"`\\\n\r\t;,() \x1a\x08",
    *[
        "''",
        "\\\\",
        "\\'",
        "\r\n",
        "),(",
        "');",
        "'),\n('",
        ");\n",
        "\\N",
        "NULL",
        "\\n",
        "$$",
        "$_$",
        "--",
        "/*",
        "*/",
    ],
    *[
        "\n\\.\n",
        "\\.",
        "\nGO\n",
        "\n/\n",
        "\n.quit\n",
        "E'",
        "X'00'",
        "plain words",
        "0",
        "-1.50",
        '{"a": [1, "\\""]}',
    ],
    "\nINSERT INTO orders VALUES (1,'x');\n",
    "\nINSERT INTO `orders` VALUES\n(1),\n(2);\n",
    "\nINSERT INTO public.orders VALUES (1);\n",
    "\nCOPY public.orders (id) FROM stdin;\n1\n",
    "\nCREATE TABLE items (id int);\n",
    "\nDELIMITER ;;\n",
    "\nDELIMITER ;\n",
    "\nUSE `other`;\n",
    "\n\\connect other\n",
    "\n\\unrestrict key\n",
    "\nSET search_path = other;\n",
    "\nSET standard_conforming_strings = off;\n",
    "\n/*!40101 SET NAMES sjis */;\n",
    "\n--\n-- PostgreSQL database dump\n--\n",
    "\n-- PostgreSQL database dump complete\n",
    "\n-- Data for Name: orders; Type: TABLE DATA; Schema: public; Owner: -\n",
    "\n-- MariaDB dump 10.19\n--\n-- Host: localhost    Database: other\n",
    "\n-- Dump completed\n",
    "\nPRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n",
    "\nCOMMIT;\n",
    "\nEND;\n",
]
# Some names hold this and no others can, so the tables that a pattern must find are known.
MARK = "zq"


class Awkward:
    """Makes only what a dump in `encoding` can hold, less the characters that the database itself would not restore."""

    def __init__(self, random: Random, encoding: str, *, not_in_names: str = "", not_in_text: str = "") -> None:
        self.random = random
        self.letters = list(LETTERS[encoding])
        self.name_pieces = [piece for piece in NAME_PIECES + self.letters if not set(piece) & set(not_in_names)]
        self.text_pieces = [piece for piece in TEXT_PIECES if not set(piece) & set(not_in_text)] + self.letters * 2
        self.text_pieces += ["😀"] if encoding == "utf-8" else []
        # What a program that forgets to convert a name from UTF-8 would get wrong.
        self.beyond_ascii = "" if encoding == "utf-8" else LETTERS[encoding]
        self.only_plain_names = False
        self.long_values_left = 1 if self.chance(0.2) else 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, probability: float, *options: str) -> list[str]:
        return [option for option in options if self.chance(probability)]

    def name(self, taken: set[str], *, without: str = "") -> str:
        """A name that is not yet in `taken`, and then is."""
        while True:
            name = self.any_name()
            if name.lower() not in taken and not set(name) & set(without):
                taken.add(name.lower())
                return name

    def any_name(self) -> str:
        mark = MARK if self.chance(0.25) else ""
        if self.only_plain_names:
            return f"{self.random.choice(WORDS)}{mark}{self.random.randrange(50)}"
        if self.chance(0.3):
            return self.random.choice(WORDS + KEYWORDS) + mark
        pieces = [self.random.choice(WORDS) + mark, *self.random.choices(self.name_pieces, k=self.random.randint(1, 3))]
        self.random.shuffle(pieces)
        name = "".join(pieces)
        # MariaDB allows no name to end in white space.
        return name + "e" if name[-1].isspace() else name

    def phrase(self) -> str:
        return "".join(self.random.choices(self.text_pieces, k=self.random.choice([0, 1, 1, 2, 3, 6])))

    def text(self) -> str:
        if size := self.long_size():
            unit = "".join(self.random.choices(self.text_pieces, k=300))
            return unit * (size // len(unit))
        return self.phrase()

    def binary(self) -> bytes:
        if size := self.long_size():
            return self.random.randbytes(size // 2)
        return self.random.randbytes(self.random.randrange(24)) + self.random.choice([b"", b"\0", b"\x95\\", b"\xbf'"])

    def long_size(self) -> int:
        if not (self.long_values_left and self.chance(0.02)):
            return 0
        self.long_values_left -= 1
        return self.random.choice([100_000, 300_000, 300_000, 1_200_000, 3_000_000])

    def integer(self) -> str:
        return str(self.random.choice([0, -1, 2**63 - 1, 1 - 2**63, self.random.randrange(-1000, 10**6)]))

    def real(self) -> str:
        return repr(self.random.choice([0.0, 3.14, -1e100, 2.5e-300, self.random.uniform(-1e6, 1e6)]))

    def moment(self) -> str:
        return f"20{self.random.randint(10, 30)}-0{self.random.randint(1, 9)}-15 12:{self.random.randint(10, 59)}:07.25"

    def row_count(self) -> int:
        return self.random.choice([0, 1, 2, 5, 12, 30, 30, 150])
