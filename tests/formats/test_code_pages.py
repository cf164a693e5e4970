from itertools import permutations

import pytest

from causal_core.cli import main
from causal_core.errors import InputError
from causal_core.formats.graph import import_graph, parse_graph

WORDS = {
    "cp932": "年齢 喫煙 血圧 性別 収入 運動 肥満 がん 飲酒 教育 ストレス 死亡",
    "gbk": "年龄 吸烟 血压 性别 收入 运动 肥胖 癌症 饮酒 教育 压力 死亡",
    "cp950": "年齡 吸菸 血壓 性別 收入 運動 肥胖 癌症 飲酒 教育 壓力 死亡",
    "cp949": "나이 흡연 혈압 성별 소득 운동 비만 암 음주 교육 스트레스 사망",
    "cp1251": "Возраст курение Давление пол доход ИМТ Рак",
    "cp1253": "Ηλικία κάπνισμα Πίεση φύλο Εισόδημα",
    "cp1255": "גיל עישון הכנסה מין השכלה",
    "cp1256": "العمر التدخين الدخل الجنس التعليم",
    "cp1252": "Âge Décès Größe Éducation Año Saúde Übergewicht År Café µg Dose",
}


@pytest.mark.parametrize("encoding", WORDS)
def test_a_file_of_three_names_is_nearly_always_guessed_right(encoding):
    triples = list(permutations(WORDS[encoding].split(), 3))[::7]
    wrong = [
        names
        for names in triples
        if parse_graph(" -> ".join(names).encode(encoding)).nodes != names
    ]
    assert len(wrong) <= len(triples) // 50, wrong


def test_another_code_page_can_be_chosen(tmp_path, capsys):
    content = "Yaş -> Sağlık".encode("cp1254")
    assert import_graph(content).code_page == "cp1252"
    assert import_graph("Yaş -> b".encode()).code_page is None
    assert parse_graph(content, encoding="cp1254").nodes == ("Yaş", "Sağlık")
    (tmp_path / "g.txt").write_bytes(content)
    assert main(["convert", str(tmp_path / "g.txt")]) == 0
    assert "--encoding" in capsys.readouterr().err
    assert main(["convert", str(tmp_path / "g.txt"), "--encoding", "windows-1254"]) == 0
    assert "Sağlık" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("encoding", "words"),
    [("klingon", "no encoding"), ("zlib", "no encoding"), ("ascii", "another")],
)
def test_a_code_page_that_does_not_fit_is_refused(encoding, words):
    with pytest.raises(InputError, match=words):
        parse_graph("é -> b".encode("cp1252"), encoding=encoding)
