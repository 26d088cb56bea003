"""Small files in the layouts of simulators' results, written for these tests."""

import io
import sqlite3
import struct

import xlsxwriter

ARENA_HEADER = (
    b"%d \r\nOutput file for:Bank   by:A. Person\r\nData for:In Line\r\n"
    b"Run date:01/02/2020YDB  2\r\nFile Version: \x07ARENA_40_OUT1 \r\n\x1a"
)
ARENA_BLOCK = """
                 ARENA Simulation Results
                 A. Person - License: STUDENT
             Summary for Replication {run} of 2
Analyst: A. Person
Base Time Units: Minutes
                      TALLY VARIABLES
Identifier            Average   Half Width  Minimum    Maximum   Observations
_____________________________________________________________________________
Desk 2.WaitingTime    {run}.5000  (Insuf)    .00000     9.8588         72
Ghost.WaitTime           --         --         --         --          0
                 DISCRETE-CHANGE VARIABLES
Desk 2.Utilization    .{run}0000  (Corr)     .00000     1.0000     .00000
                         COUNTERS
Identifier             Count  Limit
Gave up                   {run}  Infinite
                          OUTPUTS
System.NumberOut       {run}.0000E+05
"""
ARENA_END = "Output Summary for 2 Replications\nOUTPUTS\nSystem.NumberOut  1.5E+05  9.1  1  2  2\n"
BY_REPLICATION = [
    ["ProjectName", "Replication", "Name", "Type", "Source", "Average", "BatchMeansHalfWidth"],
    *(["Bank", run, "Desk", "Waiting Time", "Queue", run + 0.5, 2e20] for run in (1, 2)),
]
NETLOGO = (
    '"BehaviorSpace results (NetLogo 6)"\n"C:/Users/A. Person/m.nlogo"\n"e"\n"01/01/2024"\n'
    '"min-pxcor","max-pxcor"\n"-1","1"\n'
)
JAAMSIM = (
    "Simulation\tSoftwareName\tJaamSim\t-\nSimulation\tModelFile\t/home/A. Person/m.cfg\t-\n\n"
)


def arena_binary(code, *pairs):
    return ARENA_HEADER % code + b"".join(struct.pack("<2d", *pair) for pair in pairs)


def database(script):
    connection = sqlite3.connect(":memory:")
    connection.executescript(script)
    return connection.serialize()


def workbook(**sheets):
    """A cell may be a pair of a value and its number format."""
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                for place, cell in row.items() if isinstance(row, dict) else enumerate(row):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(
                        line, place, value, style and book.add_format({"num_format": style})
                    )
    return stream.getvalue()


def scalar_run(run, gap):
    return (
        f"run G-{run}\nattr configname G\n"
        f'attr iterationvars "$gap=uniform(0, {gap}), $seed={run}"\n'
        f"attr repetition {run}\npar N.a size 3\nscalar _runattrs_ gap 1\n"
        f'scalar N.a "lost jobs" {run}\n'
        f"statistic N.a lag:stats\nfield count 9\nfield mean {run}.5\nattr unit s\n"
        "statistic N.a idle:stats\nfield count 0\nfield mean 0\n"
    )


RESULTS = "replications"
# name: (content, {output: (runs, kind)})
MORE_FILES = {
    "arena level": (
        '"Data item:","In Line"\n"Options:",YDT,2\n\nTime,Observation\n'
        "0,0\n1.5,1\n9,1\n-1,0\n0,0\n4.5,2\n9,2\n-2,-1\n",
        {"In Line": ([[0, 1, 1], [0, 2, 2]], "level")},
    ),
    "arena report": (
        ARENA_BLOCK.format(run=1) + ARENA_BLOCK.format(run=2) + ARENA_END,
        {
            "Desk 2.WaitingTime": ([[1.5, 2.5]], RESULTS),
            "Desk 2.Utilization": ([[0.1, 0.2]], RESULTS),
            "Gave up": ([[1, 2]], RESULTS),
            "System.NumberOut": ([[1e5, 2e5]], RESULTS),
        },
    ),
    "arena sheet": (
        "".join(",".join(map(str, row)) + "\n" for row in BY_REPLICATION),
        {"Desk Waiting Time": ([[1.5, 2.5]], RESULTS)},
    ),
    "sca": (
        "version 3\n" + scalar_run(1, 2) + scalar_run(2, 2) + scalar_run(3, 5),
        {
            "N.a lost jobs [gap=uniform(0, 2)]": ([[1, 2]], RESULTS),
            "N.a lag:stats [gap=uniform(0, 2)]": ([[1.5, 2.5]], RESULTS),
            "N.a lost jobs [gap=uniform(0, 5)]": ([[3]], RESULTS),
            "N.a lag:stats [gap=uniform(0, 5)]": ([[3.5]], RESULTS),
        },
    ),
    "vec with an escaped space": (
        "version 3\nrun a\nvector 0 N.q queue\\ length TV\n0 0 1\n0 2 3\n",
        {"N.q queue length": ([[1, 3]], None)},
    ),
    "csv-r of scalars": (
        "run,type,module,name,attrname,attrvalue,value\n"
        "a,runattr,,,repetition,0,\na,scalar,N.a,lost,,,4\nb,scalar,N.a,lost,,,6.5\n",
        {"N.a lost": ([[4, 6.5]], RESULTS)},
    ),
    "csv-s with sections": (
        "\n**** SCALARS ****\nrun,repetition,Module,n\nG-0-20240101-1,0,N.a,2\n\n"
        "**** VECTORS ****\n"
        "'lag N.a ($n=2, $0=1, #0 - G-0-20240101-1)',,"
        "'lag N.b ($n=2, $0=1, #0 - G-0-20240101-1)',\n"
        "0,5,0.5,8\n1,6,,\n\n**** STATISTICS ****\nrun,repetition,module,name,count,mean\n"
        "G-0-20240101-1,0,N.a,lag:stats,2,5.5\n",
        {"N.a lag": ([[5, 6]], None), "N.b lag": ([[8]], None)},
    ),
    "csv-s without vectors": (
        "\n**** STATISTICS ****\nrun,repetition,module,name,count,mean\n"
        "G-0-20240101-1,0,N.a,lag,2,5.5\nG-1-20240101-1,1,N.a,lag,2,7.5\n",
        {"N.a lag": ([[5.5, 7.5]], RESULTS)},
    ),
    "older jaamsim log": (
        JAAMSIM + "SimTime\tEntity\tthis.obj.TotalTime\nh\t-\tmin\n0.5\tP_1\t2.5\n0.9\tP_2\t1.5\n",
        {"this.obj.TotalTime": ([[2.5, 1.5]], "observations")},
    ),
    "netlogo spreadsheet": (
        NETLOGO + '"[run number]","1","1","2","2"\n"rain","5",,"5",\n"[steps]","9","9","9","9"\n\n'
        '"[initial & final values]","frogs","flies","frogs","flies"\n,"3","7.5","4","8.5"\n',
        {"frogs": ([[3, 4]], RESULTS), "flies": ([[7.5, 8.5]], RESULTS)},
    ),
    "netlogo spreadsheet of every step": (
        NETLOGO + '"[run number]","1","1","2","2"\n"rain","5",,"5",\n"[final]","2","6","1","9"\n\n'
        '"[all run data]","[step]","frogs","[step]","frogs"\n'
        ',"0","3","0","4"\n,"1","5","1","9"\n,"2","6",,\n',
        {"frogs": ([[3, 5, 6], [4, 9]], None), "frogs [final]": ([[6, 9]], RESULTS)},
    ),
    "netlogo lists": (
        NETLOGO + '"[run number]","rain","[step]","[size] of frogs"\n'
        '"1","5","9","[1 2 6]"\n"2","5","9","[1.5 2.5]"\n',
        {"[size] of frogs": ([[3, 2]], RESULTS)},
    ),
    "sumo trips": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!-- by /home/A. Person -->\n<tripinfos>\n'
        '<tripinfo id="a" depart="2.00" arrival="9.00" duration="7.00" vaporized="">'
        '<x y="1"/></tripinfo>\n'
        '<tripinfo id="b" depart="1.00" arrival="12.00" duration="11.00" vaporized=""/>\n'
        '<tripinfo id="c" depart="8.00" arrival="-1.00" duration="4.00" vaporized="end"/>\n'
        "</tripinfos>\n",
        {"duration": ([[11, 7]], "observations")},
    ),
    "sumo steps": (
        '<summary>\n<step time="0.00" arrived="0" halting="3"/>\n'
        '<step time="1.00" arrived="4" halting="1"/>\n</summary>\n',
        {"halting": ([[3, 1]], "observations")},
    ),
    "sumo csv": (
        "step_arrived;step_halting;step_time\n0;3;0.00\n4;1;1.00\n",
        {"step_halting": ([[3, 1]], "observations")},
    ),
    "sumo section": (
        '<e3Detector>\n<interval begin="0.00" end="9.00" id="a" meanSpeed="4.50"/>\n'
        '<interval begin="9.00" end="18.00" id="a" meanSpeed="-1.00"/>\n'
        '<interval begin="18.00" end="27.00" id="a" meanSpeed="6.50"/>\n</e3Detector>\n',
        {"meanSpeed": ([[4.5, 6.5]], "observations")},
    ),
    "jmt loggers": (
        "LOGGERNAME,TIMESTAMP,JOB_ID,CLASS_ID\nIn,0.5,0,A\nIn,1.5,1,A\nOut,2.5,1,A\nOut,4.5,0,A\n",
        {"In to Out": ([[4, 1]], "observations")},
    ),
    "lammps": (
        "LAMMPS (2 Aug 2023)\nunits lj 1 2\nStep Temp Press\n0 1.5 7.5\n10 1.25 8.5\n"
        "WARNING: lost 3 atoms, sorry\n20 1.75 9.5\nLoop time of 3.1 on 1 procs\n98.5% CPU use\n"
        "Step PotEng Temp\n30 -5.5 1.5\n40 -6.5 1.25\nLoop time of 9.1 on 1 procs\n",
        {
            "Temp": ([[1.5, 1.25, 1.75, 1.5, 1.25]], None),
            "Press": ([[7.5, 8.5, 9.5]], None),
            "PotEng": ([[-5.5, -6.5]], None),
        },
    ),
}
BINARY_FILES = {
    "arena binary level": (
        arena_binary(201, (0, 0), (2, 1), (9, 1), (-1, 0), (0, 0), (9, 3), (-2, -1)),
        {"In Line": ([[0, 1, 1], [0, 3]], "level")},
    ),
    "arena binary results": (
        arena_binary(204, (1, 70), (-1, 0), (2, 78), (-2, -1)),
        {"In Line": ([[70, 78]], RESULTS)},
    ),
    "arena views": (
        database(
            "CREATE TABLE ContinuousTimeStatsQuery (Replication, Name, Type, Average);"
            "INSERT INTO ContinuousTimeStatsQuery VALUES (1, 'None', 'None', 0.5), "
            "(1, 'None', 'None', 7), (2, 'None', 'None', 0.75), (2, 'None', 'None', 9);"
        ),
        {"ContinuousTime": ([[0.5, 0.75]], RESULTS), "ContinuousTime (2)": ([[7, 9]], RESULTS)},
    ),
    "arena tables": (
        database(
            "CREATE TABLE Rep (ID, RunOutputID, ReplicationNumber, IsWarmingUp);"
            "INSERT INTO Rep VALUES (1, 1, 1, 1), (2, 1, 1, 0), (3, 1, 2, 0);"
            "CREATE TABLE Definition (ID, Name, DefinitionTypeID);"
            "INSERT INTO Definition VALUES (1, 'Wait', 3), (2, 'Lost', 4);"
            "CREATE TABLE Statistic (ReplicationID, DefinitionID, AvgObs, NumObs);"
            "INSERT INTO Statistic VALUES (1, 1, 99, 5), (2, 1, 1.5, 5), (3, 1, 2.5, 5);"
            "CREATE TABLE Count (ReplicationID, DefinitionID, Count);"
            "INSERT INTO Count VALUES (2, 2, 4), (3, 2, 6);"
            "CREATE TABLE Output (ReplicationID, DefinitionID, Value);"
            "CREATE VIEW OutputStatsQuery AS SELECT 1;"
        ),
        {"Wait": ([[1.5, 2.5]], RESULTS), "Lost": ([[4, 6]], RESULTS)},
    ),
    "arena workbook": (
        workbook(
            AcrossReplicationsSummary=[["Mean"], [2.0]], DiscreteTimeStatsByRep=BY_REPLICATION
        ),
        {"Desk Waiting Time": ([[1.5, 2.5]], RESULTS)},
    ),
}
