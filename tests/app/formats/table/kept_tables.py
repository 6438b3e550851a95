"""Invented tables in the shapes that tools export and people keep, with hand-worked schedules.

1 March 2027 is a Monday.
"""

THREE = {"Dig": "03-01 03-03", "Pour": "03-04 03-09", "Fence": "03-15 03-16"}
IN_PERIODS = {"Dig": (0, 3), "Pour": (3, 7), "Fence": (7, 9)}

TABLES = {
    "MS Project": (
        """ID,Active,Task Mode,Name,Duration,Start,Finish,Predecessors,Outline Level,Notes
0,Yes,Auto Scheduled,Yard,12 days,"March 1, 2027 8:00 AM","March 16, 2027 5:00 PM",,0,
1,Yes,Auto Scheduled,Ground,7 days,"March 1, 2027 8:00 AM","March 9, 2027 5:00 PM",,1,
2,Yes,Auto Scheduled,Dig,3 days,"March 1, 2027 8:00 AM","March 3, 2027 5:00 PM",,2,
3,Yes,Auto Scheduled,Pour,4 days?,"March 4, 2027 8:00 AM","March 9, 2027 5:00 PM",2,2,
4,No,Auto Scheduled,Pond,9 days,"March 10, 2027 8:00 AM","March 22, 2027 5:00 PM",3,1,
5,Yes,Auto Scheduled,Fence,2 days,"March 15, 2027 8:00 AM","March 16, 2027 5:00 PM",1FS+3 days,1,
""",
        THREE,
    ),
    "MS Project, pasted": (
        "Task Name\tDuration\tStart\tFinish\tPredecessors\tResource Names\n"
        "Ground\t7 days\tMon 3/1/27\tTue 3/9/27\t\t\n"
        "   Dig\t3 days\tMon 3/1/27\tWed 3/3/27\t\tAda[50%],Ben\n"
        "   Pour\t4 days\tThu 3/4/27\tTue 3/9/27\t2\tAda\n"
        "Fence\t2 days\tMon 3/15/27\tTue 3/16/27\t3FS+5 edays\tBen\n",
        THREE,
    ),
    "MS Project, German": (
        """Nr.;Vorgangsname;Dauer;Anfang;Ende;Vorgänger;Ressourcennamen;Gliederungsebene
1;Dig;3 Tage;Mo 01.03.27;Mi 03.03.27;;Uwe;1
2;Pour;4t;Do 04.03.27;Di 09.03.27;1EA;Uwe;1
3;Fence;2 Tage?;15. März 2027 08:00;16. März 2027 17:00;2AA+7 Tage;;1
""",
        THREE,
    ),
    "MS Project, French": (
        """N°;Nom de la tâche;Durée;Début;Fin;Prédécesseurs;Noms ressources
1;Dig;3 jours;lun. 01/03/27;mer. 03/03/27;;Zoé
2;Pour;4 j;Jeu 04/03/27;Mar 09/03/27;1;Zoé
3;Fence;2 jours;15 mars 2027;mar. 16 mars 2027;2FD+3 jours;
""",
        THREE,
    ),
    "MS Project, Spanish": (
        """Id,Nombre de tarea,Duración,Comienzo,Fin,Predecesoras,Nombres de los recursos
1,Dig,3 días,lun 01/03/27,mié 03/03/27,,Iñaki
2,Pour,4 días,jue 04/03/27,mar 09/03/27,1,Iñaki
3,Fence,2 días,15 de marzo de 2027,16 marzo 2027 9:00 p. m.,2FC+3 días,
""",
        THREE,
    ),
    "MS Project, Portuguese": (
        """EDT;Nome da Tarefa;Duração;Início;Término;Predecessoras;% concluída
1;Dig;3 dias;Seg 01/03/27;Qua 03/03/27;;100%
2;Pour;4 dias úteis;Qui 04/03/27;Ter 09/03/27;1;25%
3;Fence;2 dias;15/mar/2027;16/mar/2027;2TI+3 dias;0%
""",
        THREE,
    ),
    "MS Project, Polish": (
        """Identyfikator;Nazwa zadania;Czas trwania;Rozpoczęcie;Zakończenie;Poprzedniki
1;Dig;3 dn;pon, 01.03.27;śro, 03.03.27;
2;Pour;4 dni;czw, 04.03.27;wto, 09.03.27;1
3;Fence;2 dn;15 marca 2027 r.;16 marca 2027 r.;2ZR+3 dn
""",
        THREE,
    ),
    "Primavera": (
        """Activity ID,Activity Name,Original Duration,Start,Finish,Predecessors,Successors
A1000,Dig,3d,01-Mar-27 A,03-Mar-27 A,,A1010
A1010,Pour,4d,04-Mar-27,09-Mar-27,A1000,A1020
A1020,Fence,2d,15-Mar-27*,16-Mar-27,A1010: FS,
""",
        THREE,
    ),
    "Smartsheet": (
        """Task Name,Duration,Start,Finish,Predecessors,Assigned To,% Complete,Status,Comments
Dig,3d,03/01/27,03/03/27,,ada@example.com,100%,Complete,
,,,,,,,,
Pour,4d,03/04/27,03/09/27,1,ada@example.com,50%,In Progress,
Fence,2d,03/15/27,03/16/27,3FS +3d,,,Not Started,
""",
        THREE,
    ),
    "Asana": (
        "Task ID,Created At,Completed At,Last Modified,Name,Section/Column,Assignee,"
        "Assignee Email,Start Date,Due Date,Tags,Notes,Projects,Parent task,"
        """Blocked By (Dependencies),Blocking (Dependencies)
1201,2027-02-01,2027-03-03,2027-03-03,Dig,Ground,Ada Li,a@x.org,2027-03-01,2027-03-03,,,Yard,,,1202
1202,2027-02-01,,2027-02-02,Pour,Ground,Ada Li,a@x.org,2027-03-04,2027-03-09,,,Yard,,"1201, 77",
1203,2027-02-01,,2027-02-02,Fence,Finish,Ben Oy,b@x.org,2027-03-15,2027-03-16,,,Yard,,,
1204,2027-02-01,,2027-02-02,Buy nails,,,,,,,,,Fence,,
1205,2027-02-01,,2027-02-02,Party,Finish,,,,2027-03-20,,,Yard,,,
""",
        THREE | {"Buy nails": "03-01 03-01", "Party": "03-01 03-01"},
    ),
    "Jira": (
        "Summary,Issue key,Issue id,Issue Type,Status,Assignee,Original Estimate,Parent,"
        """Inward issue link (Blocks),Outward issue link (Blocks),Outward issue link (Blocks)
Yard,YD-1,10001,Epic,To Do,,,,,,
Dig,YD-2,10002,Story,To Do,Ada,86400,10001,,YD-3,YD-4
Pour,YD-3,10003,Story,To Do,Ben,115200,10001,YD-2,YD-4,
Fence,YD-4,10004,Task,To Do,Unassigned,57600,10001,YD-3,OPS-9,
""",
        IN_PERIODS,
    ),
    "Jira, with dates": (
        """Issue key,Summary,Custom field (Start date),Due date,Created
YD-2,Dig,01/Mar/27 12:00 AM,03/Mar/27 12:00 AM,02/Feb/27 4:12 PM
YD-3,Pour,04/Mar/27 12:00 AM,09/Mar/27 12:00 AM,02/Feb/27 4:13 PM
YD-4,Fence,15/Mar/27 12:00 AM,16/Mar/27 12:00 AM,02/Feb/27 4:14 PM
""",
        THREE,
    ),
    "Monday": (
        """Yard board,,,,,
,,,,,
Ground,,,,,
Name,Person,Status,Timeline - Start,Timeline - End,Dependent On
Dig,Ada,Done,2027-03-01,2027-03-03,
Pour,"Ada, Ben",Working on it,2027-03-04,2027-03-09,Dig
,,,2027-03-01,2027-03-09,
,,,,,
Later,,,,,
Name,Person,Status,Timeline - Start,Timeline - End,Dependent On
Fence,Ben,,2027-03-15,2027-03-16,"Dig, Pour"
,,,2027-03-15,2027-03-16,
""",
        THREE,
    ),
    "a timeline in one cell": (
        """Item,Owner,Timeline
Dig,Ada,2027-03-01 - 2027-03-03
Pour,Ada,"March 4, 2027 → March 9, 2027"
Fence,Ada,15.03.2027–16.03.2027
""",
        THREE,
    ),
    "GanttProject": (
        "ID,Name,Begin date,End date,Duration,Completion,Coordinator,Predecessors,"
        """Outline number,Resources
0,Ground,3/1/27,3/9/27,7,0,,,1,
4,  Dig,3/1/27,3/3/27,3,0,Ada,,1.1,Ada;Ben
2,  Pour,3/4/27,3/9/27,4,0,,4,1.2,Ada
7,Fence,3/15/27,3/16/27,2,0,,2-FS=P3D;4-SS,2,


ID,Name,e-mail,Phone,Default role,Standard rate
0,Ada,,,Default:0,0
""",
        THREE,
    ),
    "TeamGantt": (
        """WBS #,Name / Title,Type,Start Date,End Date,Percent Complete,Resources,Predecessors
1,Yard,project,2027-03-01,2027-03-16,0,,
1.1,Ground,group,2027-03-01,2027-03-09,0,,
1.1.1,Dig,task,2027-03-01,2027-03-03,0,Ada,
1.1.2,Pour,task,2027-03-04,2027-03-09,0,Ada,1.1.1
1.2,Later,group,2027-03-15,2027-03-16,0,,
1.2.1,Fence,task,2027-03-15,2027-03-16,0,,
1.2.2,Done,milestone,2027-03-16,2027-03-16,0,,1.2.1
""",
        THREE | {"Done": "03-16 03-16"},
    ),
    "a Gantt template": (
        """,Yard,,,,,,,
,Project start:,,"Mon, 3/1/2027",,,,,
,TASK,ASSIGNED TO,PROGRESS,START,END,DAYS,M,T
,Phase 1,,,,,,,
,Dig,Ada,100%,3/1/27,3/3/27,3,,
,Pour,Ada,60%,3/4/27,3/9/27,6,,
,Phase 2,,,,,,,
,Fence,Ben,,3/15/27,3/16/27,2,,
,Insert new rows above this one,,,,,,,
""",
        THREE,
    ),
    "an end that is the start plus the days": (
        """Task,Start,Duration (days),End,Depends on
Dig,2027-03-01,3,2027-03-04,
Pour,2027-03-04,6,2027-03-10,Dig
Fence,2027-03-15,2,2027-03-17,Pour
""",
        THREE,
    ),
    "planned and actual in two header rows": (
        """No.,Activity,Planned,,Actual,
,,Start,End,Start,End
1,Dig,01.03.2027,03.03.2027,01.03.2027,03.03.2027
2,Pour,04.03.2027,09.03.2027,,
3,Fence,15.03.2027,16.03.2027,,
""",
        THREE,
    ),
    "a unit under its heading": (
        "Task,Duration,After\n,(weeks),\nDig,0.6,\nPour,0.8,Dig\nFence,0.4,Pour\n",
        IN_PERIODS,
    ),
    "a site that works on Saturdays": (
        """Lp.;Zakres prac;Data rozpoczęcia;Data zakończenia;Liczba dni
1.;Dig;01.03.2027;06.03.2027;6
2.;Pour;08.03.2027;16.03.2027;8
;Razem;;;14
""",
        {"Dig": "03-01 03-06", "Pour": "03-08 03-16"},
    ),
    "dates that only the language settles": (
        "Tarea;Fecha de inicio;Fecha de fin\n"
        "Dig;01/03/2027;03/03/2027\nPour;04/03/2027;09/03/2027\n",
        {"Dig": "03-01 03-03", "Pour": "03-04 03-09"},
    ),
    "dates that only the durations settle": (
        "Task,Start,End,Days\nDig,01/03/2027,03/03/2027,3\nPour,04/03/2027,09/03/2027,4\n",
        {"Dig": "03-01 03-03", "Pour": "03-04 03-09"},
    ),
    "starts and durations": (
        "Aufgabe;Startdatum;Dauer in Tagen\nDig;01.03.2027;3\nPour;04.03.2027;4\nFence;46461;2\n",
        THREE,
    ),
    "a textbook": (
        "Activity,Description,Immediate Predecessor(s),Time (days)\n"
        "A,Dig,—,3\nB,Pour,A,4\nC,Fence,A & B,2\n",
        IN_PERIODS,
    ),
    "three estimates": (
        "Task,Optimistic,Most Likely,Pessimistic,Predecessor 1,Predecessor 2\n"
        "Dig,2,3,5,,\nPour,3,4,6,Dig,\nFence,1,2,2.5,Dig,Pour\n",
        IN_PERIODS,
    ),
    "weeks by number": (
        "Work package,Start week,End week\nDig,1,2\nPour,Week 3,Week 3\n",
        {"Dig": (0, 10), "Pour": (10, 15)},
    ),
    "a type and a lag in their own columns": (
        "#,Step,Days,Predecessor,Dependency Type,Lag (days)\n1,Dig,3,,,\n"
        "2,Pour,4,1,Start-to-Start,3\n3,Fence,2,2,FF,2\n",
        IN_PERIODS,
    ),
    "effort and people": (
        "Task,Who,Estimated Hours,Blocked by\n"
        "Dig,Ada,24,\nPour,Ada & Ben,64,Dig\nFence,Ben,2d,Pour\n",
        IN_PERIODS,
    ),
    "successors that start on the day of the handover": (
        "Task / Milestone,Start,End,Predecessor Tasks\nDig,2027-03-01,2027-03-04,\n"
        "Pour,2027-03-04,2027-03-10,Dig\nFence,2027-03-10,2027-03-11,Pour\n",
        THREE | {"Fence": "03-10 03-11"},
    ),
    "phases alone": (
        "Phase,Start,End,Target\n-,-,-,-\nDig,2027-03-01T00:00:00Z,2027-03-03T00:00:00Z,dry\n"
        "Pour,2027-03-04,2027-03-09,level\nFence,2027-03-15,2027-03-16,tall\n",
        THREE,
    ),
    "lists as a program prints them": (
        "name,duration,predecessors\nDig,3,[]\nPour,4,['Dig']\nFence,2,\"['Dig', 'Pour']\"\n",
        IN_PERIODS,
    ),
    "links in words": (
        "No,Task,Days,Depends on\n1,Dig,3,0\n2,Pour,4,Task 1\n3,Fence,2,Dig and Pour\n",
        IN_PERIODS,
    ),
    "a roadmap": (
        "Feature,Start,End\nDig,Mar 2027,April 2027\nPour,Q3 2027,Q4 2027\n",
        {"Dig": "03-01 04-30", "Pour": "07-01 12-31"},
    ),
    "dates that only their nearness settles": (
        "Task,Start,Days\nDig,3/1/2027,3\nPour,3/4/2027,4\n",
        {"Dig": "03-01 03-03", "Pour": "03-04 03-09"},
    ),
    "rows of the sheet": (
        "Yard\n\nTask,Days,Predecesor\nDig,3,\nPour,4,4\nFence,2,4 5\n",
        IN_PERIODS,
    ),
}
