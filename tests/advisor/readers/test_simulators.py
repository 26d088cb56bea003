"""Small files in each simulator's layout, written for these tests."""

import pytest

import advisor
from tests.advisor.readers.simulators import BINARY_FILES, MORE_FILES

JAAMSIM_TITLES = (
    'this.SimTime/1[h]\tthis.obj\tthis.obj.StateTimes("Q")/1[min]\tthis.obj.TotalTime\n'
)
NETLOGO_ROWS = [
    (1, 5, 0, 10),
    (3, 9, 0, 70),
    (2, 5, 0, 20),
    (1, 5, 1, 11),
    (2, 5, 1, 21),
    (3, 9, 1, 71),
]

# name: (content, {output: (runs, kind)})
FILES = {
    "vec": (
        "version 3\nrun G-0\nattr configname G\nattr replication #0\n\n"
        'vector 0 Net.q "queue size:vector" ETV\n'
        "attr interpolationmode sample-hold\n0\t1\t0\t2\nvector 1 Net.sink delay\nattr "
        "interpolationmode none\n"
        "attr unit s\nvector 2 Net.q idle ETV\n1 0.5 4\n0\t5\t1.5\t3\n# remark\n1 0.9 6\n"
        "vector 3 Net.q busy TV\nattr interpolationmode backward-sample-hold\n3 0 9\n3 1 1\n3 4 0",
        {
            "Net.q queue size:vector": ([[2, 3]], "level"),
            "Net.sink delay": ([[4, 6]], "observations"),
            "Net.q busy": ([[1, 0, 0]], "level"),
        },
    ),
    "csv-r": (
        "run,type,module,name,attrname,attrvalue,vectime,vecvalue\n"
        + "".join(
            f'r{n},runattr,,,iterationvars,"$load={load}, $seed={n}",,\n'
            f'r{n},vector,Net.q,len,,,"0 1","{n} 7"\n'
            f"r{n},attr,Net.q,len,interpolationmode,sample-hold,,\n"
            for n, load in enumerate([1, 1, 2])
        ),
        {
            "Net.q len [load=1]": ([[0, 7], [1, 7]], "level"),
            "Net.q len [load=2]": ([[2, 7]], "level"),
        },
    ),
    "csv-s": (
        '"lag N.a ($0=1, #0 - G-0-20240101-1)",,"lag N.a ($0=1, #1 - G-1-20240101-1)",\n'
        "0,5,0.5,8\n1,6,0.7,9\n2,4,,\n",
        {"N.a lag": ([[5, 6, 4], [8, 9]], None)},
    ),
    "csv-s renamed": ("rep #0,,rep #1,\n0,5,0,8\n1,6,1,9\n", {"value": ([[5, 6], [8, 9]], None)}),
    "csv-s in rows": (
        "run,repetition,module,name,rowtype,data...\na,0,N.a,lag,TIME,0,1,2\n"
        "a,0,N.a,lag,VALUE,5,6,4\n",
        {"N.a lag": ([[5, 6, 4]], None)},
    ),
    "jaamsim log": (
        "Simulation\tSoftwareName\tJaamSim\t-\nSimulation\tInitializationDuration\t0.0\th\n\n"
        "##### SCENARIO 1 - REPLICATION 1 "
        f"#####\n\n{JAAMSIM_TITLES}1.0\tP_1\t4.0\t2.5[min]\n2.0\tP_2\t6.0\t3.5[min]\n\n"
        "##### SCENARIO 1 - REPLICATION 2 "
        f"#####\n\n{JAAMSIM_TITLES}1.5\tP_1\t5.0\t1.5[min]\n2.5\tP_2\t3.0\t1.0[min]",
        {
            'this.obj.StateTimes("Q")/1[min]': ([[4, 6], [5, 3]], "observations"),
            "this.obj.TotalTime": ([[2.5, 3.5], [1.5, 1]], "observations"),
        },
    ),
    "jaamsim summary": (
        "Scenario\tReplication\t[S].Utilisation\t\n1\t1\t0.5\t\n1\t2\t0.7\t\n1\t\t0.6\t1.27\n",
        {"[S].Utilisation": ([[0.5, 0.7]], "replications")},
    ),
    "arena text": (
        '"Project:","Bank"\n"User:","A. Person"\n"Data item:","Wait"\n"Run date:","1/ 2/2024"\n'
        '"Options:","YDT",2\n\n'
        '"Time","Observation"\n1.5,2\n3,4\n-1,0\n0.5,6\n2,1\n-2,-1\n',
        {"Wait": ([[2, 4], [6, 1]], "observations")},
    ),
    "arena summary": (
        '"Statistic Name","Statistic Type","Database Data Type","Database Category",'
        '"Database Identifier","Rep 1","Rep 2"\n'
        '"Part.Time","TALLY AVERAGE","Total Time","Entity","Part",1.5,2.5\n'
        '"Max","OUTPUT VALUE","Number In","Entity","Part",7,8\n',
        {"Part.Time": ([[1.5, 2.5]], "replications"), "Max": ([[7, 8]], "replications")},
    ),
    "simmer arrivals": (
        '"","name","start_time","end_time","activity_time","finished","replication"\n'
        '"1","c1",2,5,1,TRUE,1\n'
        '"2","c0",0.1,0.4,0.3,TRUE,1\n"3","c2",3,4,0,FALSE,1\n"4","c3",6,NA,NA,FALSE,1\n',
        {
            "wait": ([[0, 2]], "observations"),
            "time_in_system": ([[0.3, 3]], "observations"),
            "activity_time": ([[0.3, 1, 0]], "observations"),
        },
    ),
    "simmer resources": (
        "resource,time,server,queue,capacity,queue_size,replication\nbed,1,1,0,1,Inf,1\n"
        "bed,2,1,1,1,Inf,1\n",
        {
            "server": ([[1, 1]], "level"),
            "queue": ([[0, 1]], "level"),
            "system": ([[1, 2]], "level"),
        },
    ),
    "ciw": (
        "id_number,node,arrival_date,waiting_time,service_time,record_type\n"
        "9,1,8.0,3,1,service\n1,1,0.5,0,2,service\n"
        "1,2,2.5,4,5,service\n2,2,3.5,6,7,service\n3,1,4.0,nan,nan,baulk\n",
        {
            "waiting_time [node=1]": ([[0, 3]], "observations"),
            "service_time [node=1]": ([[2, 1]], "observations"),
            "waiting_time [node=2]": ([[4, 6]], "observations"),
            "service_time [node=2]": ([[5, 7]], "observations"),
        },
    ),
    "netlogo": (
        '"BehaviorSpace results (NetLogo 6)"\n"m.nlogo"\n"e"\n"01/01/2024"\n'
        '"min-pxcor","max-pxcor"\n"-1","1"\n'
        '"[run number]","density","[step]","count ants"\n'
        + "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in NETLOGO_ROWS),
        {
            "count ants [density=5]": ([[10, 11], [20, 21]], None),
            "count ants [density=9]": ([[70, 71]], None),
        },
    ),
    "event log": (
        "entity,event,time\n1,arrive,0\n1,serve,1\n2,arrive,2\n1,leave,4\n2,serve,4\n"
        "3,arrive,5\n2,leave,9\n",
        {
            "arrive to serve": ([[1, 2]], "observations"),
            "serve to leave": ([[3, 5]], "observations"),
            "arrive to leave": ([[4, 7]], "observations"),
        },
    ),
    "salabim": (",t,line.x\n0,0,0\n1,1.5,1\n2,4,0\n", {"line.x": ([[0, 1, 0]], None)}),
    "ns-3": (
        "1.0\t536\t1072\n1.1\t1072\t1608\n1.1\t1608\t536\n1.4\t536\t1072\n",
        {"value": ([[1072, 1608, 536, 1072]], "level")},
    ),
    "xvg": (
        '# made by someone\n@ title "Energies"\n@ xaxis label "Time (ps)"\n'
        '@ yaxis label "(kJ/mol)"\n@ legend on\n'
        '@ s0 legend "Potential"\n@ s1 legend "Kinetic En."\n  0.0  -5.5  2.0\n  2.0  -6.5  3.0\n',
        {"Potential": ([[-5.5, -6.5]], "observations"), "Kinetic En.": ([[2, 3]], "observations")},
    ),
    "cmdstan": (
        "# method = sample (Default)\nlp__,energy__,theta\n-9,1,0.9\n# Adaptation terminated\n# "
        "0.5\n-7,2,0.2\n-6,1,0.3\n# Elapsed\n",
        {"theta": ([[0.9, 0.2, 0.3]], "observations")},
    ),
} | MORE_FILES


def found_in(reading):
    return {key: ([run.round(9).tolist() for run in o.runs], o.kind) for key, o in reading.items()}


def notes(reading):
    return " ".join(next(iter(reading.values())).origin.notes)


@pytest.mark.parametrize("name", FILES | BINARY_FILES)
def test_layout(read, name):
    content, expected = (FILES | BINARY_FILES)[name]
    reading = read(content)
    assert found_in(reading) == expected
    assert "Person" not in advisor.analyze(reading).to_json()


@pytest.mark.parametrize("above", ["Desk study\n\n", "sep={}\n"])
@pytest.mark.parametrize("name", ["csv-r", "jaamsim summary", "simmer resources"])
def test_lines_above_the_titles_and_their_case_change_nothing(read, name, above):
    content, expected = FILES[name]
    titles, _, rows = content.partition("\n")
    above = above.format("\t" if "\t" in titles else ",")
    reading = read(f"{above}{titles.upper()}\n{rows}")
    assert list(found_in(reading).values()) == list(expected.values())


def test_vectors_are_chosen_by_any_of_their_names(read):
    assert list(read(FILES["vec"][0], column="QUEUE SIZE")) == ["Net.q queue size:vector"]
    assert len(read(FILES["csv-r"][0], where="load=1")["Net.q len"].runs) == 2


def test_a_warmup_that_the_file_marks_is_left_out(read):
    advice = advisor.analyze(read(FILES["cmdstan"][0]))
    assert (advice.observations, advice.warmup) == (3, 1)
    log = FILES["jaamsim log"][0].replace("Duration\t0.0\th", "Duration\t105\tmin")
    assert advisor.analyze(read(log))["this.obj.TotalTime"].warmup == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "Scenario;;Responses\nInstanceName;ReplicationsRequired;W_ExperimentResponse\n"
            "A;50;1,5\n",
            "each replication",
        ),
        (
            "Scenario\tReplication\t[S].Utilisation\t\n1\t\t0.6\t0.1\n2\t\t0.7\t0.1\n",
            "only scenario averages",
        ),
        ("\0\1\2\3\xff" * 100, "binary"),
        ("version 3\nrun a\nattr network N\n", "no vectors, and no scalars"),
        (FILES["vec"][0] + "\n0\t9\n0 9 9 9", "line 22 .* cut short"),
        (FILES["cmdstan"][0].replace("sample", "optimize"), "no chain"),
    ],
    ids=["simio", "jaamsim", "arena", "sca", "cut vec", "optimize"],
)
def test_declined_with_what_to_export(read, content, words):
    with pytest.raises(advisor.InputError, match=words):
        read(content)


def test_scenarios_in_a_simulators_table_stay_apart(read):
    rows = [
        f"{n},{run},{e},{event},{e + n * k}"
        for n in (1, 2)
        for run in (0, 1)
        for e in range(0, 30, 5)
        for k, event in enumerate(["in", "out"])
    ]
    reading = read("\n".join(["nurses,iteration,patient,event,time", *rows]))
    assert {name: [run.tolist() for run in o.runs] for name, o in reading.items()} == {
        f"in to out [nurses={n}]": [[n] * 6] * 2 for n in (1, 2)
    }
    repair = FILES["csv-r"][0].replace("$load", "$repairTime")
    assert len(read(repair)) == 2


def test_an_unnamed_iteration_variable_can_be_the_seed(tmp_path):
    paths = []
    for place, (seed, load) in enumerate((s, load) for s in (11, 17, 54) for load in (0.5, 0.7)):
        paths.append(tmp_path / f"G-{seed},{load}.csv")
        title = f'"lag N.a ($0={seed}, $load={load}, #0 - G-{place}-20240101-1)",\n'
        paths[-1].write_text(title + "".join(f"{t},{seed + load + t % 3}\n" for t in range(1, 40)))
    apart = advisor.read(*paths)
    assert len(apart) == 6
    assert any("--replication 0" in note for note in next(iter(apart.values())).origin.notes)
    pooled = advisor.read(*paths, replication="0")
    assert [(own.factors, len(own.runs)) for own in pooled.values()] == [
        ({"load": "0.5"}, 3),
        ({"load": "0.7"}, 3),
    ]
