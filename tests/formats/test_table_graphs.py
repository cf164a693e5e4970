import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph.reading import import_graph, parse_graph
from tests.formats.helpers import check, workbook


@pytest.mark.parametrize(
    ("text", "graph", "note"),
    [
        ("CHILD ; Parent\nb ; a", "a>b", None),
        ("Target Node,source_id\nb,a", "a>b", None),
        ("source,effect,cause\nSmith 2001,b,a", "a>b", "“source”"),
        ("from,to,effect\na,b,0.3", "a>b", "“effect”"),
        ("sep=|\nfrom|to\na, x|b", "a, x>b", None),
        ("Exported Dec 20, 2026\nBy me\n\nfrom,to\na,b", "a>b", "2 title rows"),
        ("My model, v2\nfrom,to\na,b", "a>b", "title row"),
        (",,\n,from,to\n,,\n,a,b\n,c,", "a>b|c", "alone in a row"),
        ("from,to,w,x,y\nlone\na,b\nb,c", "a>b|b>c|lone", None),
        ('"from" "to"\n"1" "a" "b c"\n"2" "a" "d"', "a>b c|a>d", None),
        ("| Cause | Effect |\n|---|:---:|\n| a | b |", "a>b", None),
        ("from,to,type\na,b,<->\nb,c,Undirected\nc,d,o->\nd,e,+", "a<>b|b-c|c-d|d>e", "“+”"),
        ("from,to,weight\na,b,0\nb,c,-1", "a|b>c", "weight 0"),
        ("from,to\na,b\nfrom,to\nb,c", "a>b|b>c", "again"),
        ("source,target\na -> b,c -> d", "a -> b>c -> d", None),
        ("V1,V2\na,b\nb,c", "a>b|b>c", "taken as a header"),
        ("V1,V2\nV3,V4", "V1>V2|V3>V4", "no header"),
        ("V1,V2", "V1>V2", "no header"),
        ("Effect,Cause,Notes\nb,a,--", "a>b", "Notes"),
        ("from,to,type\na,b,--", "a-b", None),
        ('     from to\n[1,] "A"  "E"\n[2,] "S"  "E"', "A>E|S>E", None),
        ("a,b", "a>b", "no header"),
        ("a,cause\ncause,effect", "a>cause|cause>effect", None),
        ("a;b;0,4\nb;c;1,5", "a>b|b>c", "number 3"),
        ("My model\na,b\nb,c", "a>b|b>c", "My model"),
        ("My model, v2\n\na,b\nb,c", "a>b|b>c", "My model"),
        ("a\nb\na,b\nb,c", "a>b|b>c", None),
        ("1,2\n2,3", "1>2|2>3", None),
        ("1,2\n2,3\n1,3", "1>2|2>3|1>3", None),
        ("a,b\na,c\na,d\na,e", "a>b|a>c|a>d|a>e", None),
        ("Node 1,Node 2\n1,2", "1>2", "taken as a header"),
        ("u,v,size\na,b,1\nb,c,2", "a>b|b>c", "taken as a header"),
        (",0,1\n0,a,b\n1,b,c", "a>b|b>c", None),
        ("a,-->,b\nb,<--,c", "a>b|c>b", None),
        ("a b {}\nb c {}", "a>b|b>c", None),
        ("a b\nb c", "a>b|b>c", None),
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0", "a>b|b>c", "Rows were read as causes"),
        ("0 1\n0 0", "X1>X2", "named X1"),
        ("0,1,2\n0,1,0\n0,0,1\n0,0,0", "0>1|1>2", None),
        ("a,0,1\nb,0,0", "a>b", "order of the rows"),
        (",a,b\n0,0,1\n1,0,0", "a>b", None),
        (",1,2\n1,0,1\n2,0,0", "1>2", None),
        ("from/to;B;a\nA;-0,5;NA\nb;;", "A>b", "Weights"),
        ('"a.x" "b"\n"a x" 0 1\n"b" 0 0', "a x>b", None),
        ("Title\n,a,b,c\na,,x,\nb,,,X\nc,,,", "a>b|b>c", "Title"),
        (",source,target\nsource,0,1\ntarget,0,0", "source>target", None),
        (",a,b\na,0,1\nb,0,0\nTotal,0,1", "a>b", "sums up"),
        (",a,b,Sum\na,0,1,1\nb,0,0,0\nSum,0,1,1", "a>b", "sums up"),
        (",a,Total\na,0,1\nTotal,0,0", "a>Total", None),
        ("from,to,w\na,b,1\nTotal,,1", "a>b", "last row"),
        ("a,b\nb,c\nparent,child", "a>b|b>c|parent>child", None),
        ("cause,effect\nu,cause", "u>cause", "not as an edge"),
        ("from,to\nx,é b\ne\u0301\xa0b,y", "x>é b|é b>y", "invisibly"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,0,0", "a-b|b>c", "undirected"),
        (",a,b\na,1,1\nb,0,1", "a>b", "diagonal"),
        (",a,b\na,1,1\nb,0,0", "a>a|a>b", None),
        (",a,b\na,0,-1\nb,0,0", "a>b", None),
        (",a,b,c\na,0,-1,1\nb,1,0,-1\nc,1,-1,0", "a>b|a<>c|b-c", "causal-learn"),
        (",a,b,c\na,0,2,2\nb,3,0,1\nc,2,1,0", "a>b|a<>c|b-c", "pcalg"),
        (",a,b\na,0,2\nb,1,0", "a-b", "undirected"),
    ],
)
def test_reads(text, graph, note):
    check(text, graph, note)


def test_flip_reverses_a_matrix_and_says_so():
    text = ",a,b,c\na,0,0,0\nb,0.7,0,0\nc,0,-2,0"
    assert check(text, "b>a|c>b", "--flip").can_flip
    check(text, "a>b|b>c", "columns were read as causes", flip=True)
    check("a,b\nb,c", "b>a|c>b", "flipped", flip=True)


def test_workbook_reads_like_text():
    rows = [["Model"], [], [None, "To", "From"], [None, "007", 1.5], [None, "=1+1", 2]]
    check(workbook([], rows, [["x"]]), "1.5>007|2>=1+1", "Only the sheet")
    check(workbook([[None, "a", "b"], ["a", 0, True], ["b", 0, 0]]), "a>b")


@pytest.mark.parametrize(
    "text",
    [
        "age,weight\n31,70.5\n45,80.1\n28,66.0",
        "age,weight\n31,70\n45,80",
        "t,y\n0,1\n1,1\n1,0\n0,0",
        "name,city\nAnn,Oslo\nBob,Rome\nCy,Bern",
        "id,sex,age\n1,f,30\n2,m,41\n3,f,29",
        "smoker,ill\nyes,no\nno,no\nyes,yes\nno,no\nyes,no\nno,no\nyes,yes",
        "1.5,2.5\n3.5,0.1\n0.2,0.3",
        "1,0,1,1\n0,1,1,0\n1,1,0,0",
        ",a,b\na,1,0.3\nb,0.3,1",
        "Age\nSmoking\nBlood pressure",
        "Blood pressure\nBlood sugar",
        "Smoking causes cancer",
        "Dear Ann,\n\nI think that smoking, among other things, causes cancer.\nBest, Bob",
        "We met on Monday.\nThe plan is that in the end age -> stroke is tested by us.\n"
        "That is for later.\nIt may take a while.\nWe shall see then.\nNo one knows yet.",
        'x <- read.csv("data.csv")\nsummary(x)',
        "def f(x) -> int:\n    return x",
        "a,b,c\nb,c,d",
        "source,target",
        "[1, 2]",
        "Bayesian network\n\n  model:\n   [A][S][E|A:S]\n  nodes:   3",
        "var1,var2,var3\n2.3,0.1,0.3\n3.1,-0.1,1.1",
        "Var1,Var2\n2.3,0.1\n3.1,-0.1",
        "0 0 0\n1 1 1\n2 4 8\n3 9 27",
        "0.00,0.00,1.00",
        "start,end\n2020-01-01,2020-02-01\n2020-03-01,2020-04-01",
        "day,origin,destination,delay\n" + "1,JFK,LAX,5\n2,LAX,JFK,0\n" * 20,
        ",a,b,c\na,0,1,0\nb,0,0,1",
        "source,target\na,b\nIncome, net,c",
        'source,target\n"a,b\nb,c',
        ",a,b\na,0,1\nc,0,0",
        ",a,b\na,0,maybe\nb,0,0",
        ",a,a\na,0,1\na,0,0",
    ],
)
def test_other_things_are_not_taken_for_graphs(text):
    with pytest.raises(FormatError):
        print(import_graph(text))


def test_naming_the_format_overrides_the_resemblance_to_data():
    assert len(parse_graph("a,b\nc,d\ne,f", format="csv").edges) == 3


def test_the_edges_that_dagitty_prints():
    check("  v  w   e  x  y\n1 a b1  -> NA NA\n2 b1 c <-> NA NA\n", "a>b1|b1<>c")
    with pytest.raises(FormatError, match="writeLines"):
        check("        v w  e\n1 Old age b ->\n", "Old age>b")


@pytest.mark.parametrize("header", ["結果,原因", "结果,原因", "결과,원인", "Следствие,Причина"])
def test_a_header_in_another_alphabet_is_no_edge(header):
    check(f"{header}\nb,a\n", "a>b")


@pytest.mark.parametrize(
    "text",
    [
        "  source target\n0      a      b\n1      b      c\n",
        "   from to\n3     a  b\n12    b  c\n",
        '"","from","to"\n"1","a","b"\n"2","b","c"\n',
    ],
)
def test_row_numbers_are_no_variables(text):
    assert not check(text, "a>b|b>c").assumptions
