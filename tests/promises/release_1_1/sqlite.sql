BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE application_versions (
    version_id TEXT NOT NULL PRIMARY KEY,
    version_name TEXT NOT NULL UNIQUE,
    version_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    created_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
, "application_name" TEXT DEFAULT NULL);
INSERT INTO "application_versions" VALUES('caa0a874-459b-4894-bfd0-8d231ed2398c','1',1798176459000,1798176459000,'leeway');
CREATE TABLE callbacks (
	solve_id TEXT NOT NULL, 
	receiver TEXT NOT NULL, 
	status TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	due_at DOUBLE, 
	error TEXT, 
	PRIMARY KEY (solve_id), 
	FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO "callbacks" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','ada receiver.test','delivered',1,NULL,NULL);
INSERT INTO "callbacks" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','ben receiver.test','failed',1,NULL,'The receiver answered 410.');
INSERT INTO "callbacks" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','ben receiver.test','pending',1,0.0,'The receiver answered 503.');
INSERT INTO "callbacks" VALUES('fd1082da-d405-40e8-94e5-870b4a1d7cf2','ada receiver.test','pending',0,0.0,NULL);
CREATE TABLE dbos_migrations (version INTEGER NOT NULL PRIMARY KEY);
INSERT INTO "dbos_migrations" VALUES(142);
CREATE TABLE "durable_object_state" (
    "application_name" TEXT NOT NULL,
    "object_name" TEXT NOT NULL,
    "object_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "serialization" TEXT,
    "updated_at" INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    PRIMARY KEY ("application_name", "object_name", "object_id", "key")
);
CREATE TABLE "external_objects" (
    "object_key" TEXT NOT NULL,
    "store_id" TEXT NOT NULL,
    "workflow_uuid" TEXT NOT NULL,
    "created_at" INTEGER NOT NULL,
    PRIMARY KEY ("store_id", "object_key")
);
CREATE TABLE milestone_results (
	solve_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	milestone_id TEXT NOT NULL, 
	name TEXT, 
	deadline BIGINT NOT NULL, 
	completion BIGINT NOT NULL, 
	reserve BIGINT NOT NULL, 
	work BIGINT NOT NULL, 
	protection DOUBLE NOT NULL, 
	weight DOUBLE NOT NULL, 
	contribution DOUBLE NOT NULL, 
	PRIMARY KEY (solve_id, position), 
	FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO "milestone_results" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638',0,'dry','Stan surowy',9,9,0,8,0.0,3.0,0.0);
INSERT INTO "milestone_results" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638',1,'keys',NULL,23,17,6,6,1.0,1.0,6.0);
INSERT INTO "milestone_results" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845',0,'shut',NULL,4,5,-1,5,-0.2,2.0,-2.0);
INSERT INTO "milestone_results" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5',0,'open',NULL,14,10,4,10,0.4,2.0,8.0);
INSERT INTO "milestone_results" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1',0,'open',NULL,14,11,3,11,2.72727272727272707086e-01,2.0,6.0);
INSERT INTO "milestone_results" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd',0,'base',NULL,14,9,5,8,0.625,2.0,10.0);
INSERT INTO "milestone_results" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd',1,'open',NULL,41,30,11,19,5.78947368421052654952e-01,1.0,11.0);
INSERT INTO "milestone_results" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b',0,'keys',NULL,10,8,2,10,0.2,1.0,2.0);
CREATE TABLE notifications (
    message_uuid TEXT NOT NULL DEFAULT (hex(randomblob(16))) PRIMARY KEY,
    destination_uuid TEXT NOT NULL,
    topic TEXT,
    message TEXT NOT NULL,
    created_at_epoch_ms INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000), "serialization" TEXT DEFAULT NULL, "consumed" BOOLEAN NOT NULL DEFAULT FALSE, consumed_by_function_id INTEGER,
    FOREIGN KEY (destination_uuid) REFERENCES workflow_status(workflow_uuid) 
        ON UPDATE CASCADE ON DELETE CASCADE
);
CREATE TABLE "operation_outputs" (
    workflow_uuid TEXT NOT NULL,
    function_id INTEGER NOT NULL,
    function_name TEXT NOT NULL DEFAULT '',
    output TEXT,
    error TEXT,
    child_workflow_id TEXT,
    started_at_epoch_ms INTEGER,
    completed_at_epoch_ms INTEGER,
    serialization TEXT,
    application_name TEXT DEFAULT NULL,
    retention_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    PRIMARY KEY (workflow_uuid, function_id)
);
CREATE TABLE projects (
	solve_id TEXT NOT NULL, 
	metadata TEXT, 
	document TEXT NOT NULL, 
	PRIMARY KEY (solve_id), 
	FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO "projects" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','{"order": 17}','{"name": "Dom w Łodzi", "metadata": {"order": 17}, "calendar": {"start": "2027-04-26", "country": "PL", "holidays": ["2027-05-14"]}, "status_time": "2027-04-29", "resources": [{"id": "crew", "capacity": 2, "availability": [{"from": "2027-05-10", "to": "2027-05-11", "capacity": 1}], "name": "Murarze"}, {"id": "boss", "capacity": 0.5}], "activities": [{"id": "walls", "duration": 4, "demands": {"crew": 2, "boss": 0.25}, "name": "Ściany, \"parter\"", "actual_start": "2027-04-26", "remaining": 2}, {"id": "roof", "duration": 3, "demands": {"crew": 2}, "name": "=Dach", "optimistic": 2, "pessimistic": 6}, {"id": "power", "duration": 1, "demands": {"boss": 0.5}, "fixed_start": "2027-05-12"}, {"id": "floor", "duration": 5, "demands": {"crew": 1, "boss": 0.25}, "release": "2027-05-01", "metadata": {"cost": 1200}}], "precedences": [{"predecessor": "walls", "successor": "roof", "type": "FS", "lag": 1}, {"predecessor": "roof", "successor": "floor", "type": "SS", "lag": 2}], "milestones": [{"id": "dry", "deadline": "2027-05-09", "weight": 3, "activities": ["roof"], "name": "Stan surowy"}, {"id": "keys", "deadline": "2027-05-31", "weight": 1}], "options": {"simulations": 100, "max_schedules": 200}, "baseline": [{"id": "roof", "start": "2027-05-04"}]}');
INSERT INTO "projects" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845',NULL,'{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "post", "duration": 2, "demands": {"crew": 1}}, {"id": "gate", "duration": 3, "demands": {"crew": 1}}], "precedences": [{"predecessor": "post", "successor": "gate"}], "milestones": [{"id": "shut", "deadline": 4, "weight": 2}], "options": {"method": "priority"}}');
INSERT INTO "projects" VALUES('579ee7c7-6bbd-4f59-bfec-317d8eaaf62a',NULL,'{"resources": [{"id": "hoist", "capacity": 0, "availability": [{"from": 0, "to": 5, "capacity": 1}]}], "activities": [{"id": "a", "duration": 3, "demands": {"hoist": 1}}, {"id": "b", "duration": 3, "demands": {"hoist": 1}}], "options": {"method": "exact"}}');
INSERT INTO "projects" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264',NULL,'{"resources": [{"id": "a", "capacity": 12}, {"id": "b", "capacity": 12}, {"id": "c", "capacity": 12}], "activities": [{"id": 0, "duration": 7, "demands": {"a": 6, "b": 2, "c": 4}}, {"id": 1, "duration": 6, "demands": {"a": 5, "b": 5, "c": 5}}, {"id": 2, "duration": 23, "demands": {"a": 5, "b": 3, "c": 2}}, {"id": 3, "duration": 18, "demands": {"a": 2, "b": 5, "c": 5}}, {"id": 4, "duration": 22, "demands": {"a": 2, "b": 5, "c": 4}}, {"id": 5, "duration": 26, "demands": {"a": 3, "b": 6, "c": 2}}, {"id": 6, "duration": 13, "demands": {"a": 2, "b": 2, "c": 2}}, {"id": 7, "duration": 23, "demands": {"a": 6, "b": 2, "c": 5}}, {"id": 8, "duration": 24, "demands": {"a": 3, "b": 5, "c": 2}}, {"id": 9, "duration": 19, "demands": {"a": 3, "b": 5, "c": 5}}, {"id": 10, "duration": 20, "demands": {"a": 3, "b": 4, "c": 3}}, {"id": 11, "duration": 24, "demands": {"a": 3, "b": 5, "c": 4}}, {"id": 12, "duration": 3, "demands": {"a": 5, "b": 6, "c": 2}}, {"id": 13, "duration": 8, "demands": {"a": 4, "b": 2, "c": 4}}, {"id": 14, "duration": 26, "demands": {"a": 6, "b": 5, "c": 6}}, {"id": 15, "duration": 29, "demands": {"a": 3, "b": 4, "c": 4}}, {"id": 16, "duration": 21, "demands": {"a": 5, "b": 6, "c": 5}}, {"id": 17, "duration": 21, "demands": {"a": 2, "b": 5, "c": 3}}], "options": {"method": "exact", "time_limit": 300}}');
INSERT INTO "projects" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5',NULL,'{"resources": [{"id": "ada", "capacity": 1, "skills": ["welding"], "leave": [{"from": 0, "to": 3}]}, {"id": "ben", "capacity": 1, "skills": ["welding", "rigging"]}, {"id": "gang", "capacity": 3, "skills": ["digging"]}, {"id": "hire", "capacity": 900, "renewable": false}], "activities": [{"id": "weld", "duration": 2, "skills": {"welding": 1}}, {"id": "dig", "modes": [{"id": "digger", "duration": 2, "skills": {"digging": 1}, "demands": {"hire": 200}}, {"id": "hand", "duration": 6, "skills": {"digging": 3}}]}, {"id": "fit", "duration": 2, "skills": {"welding": 1, "rigging": 1}, "demands": {"hire": 50.5}}, {"id": "lift", "modes": [{"id": "whole", "duration": 1, "skills": {"rigging": 1}, "demands": {"hire": 700}}, {"id": "pieces", "duration": 4, "skills": {"rigging": 1}, "demands": {"hire": 240}}]}], "precedences": [{"predecessor": "weld", "successor": "dig"}, {"predecessor": "dig", "successor": "fit"}, {"predecessor": "fit", "successor": "lift"}], "milestones": [{"id": "open", "deadline": 14, "weight": 2}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO "projects" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1',NULL,'{"resources":[{"id":"ada","capacity":1,"skills":["welding"],"leave":[{"from":0,"to":3}]},{"id":"ben","capacity":1,"skills":["welding","rigging"]},{"id":"gang","capacity":3,"skills":["digging"]},{"id":"hire","capacity":900,"renewable":false}],"activities":[{"id":"weld","duration":2,"skills":{"welding":1},"actual_start":0,"remaining":2},{"id":"dig","modes":[{"id":"digger","duration":2,"skills":{"digging":1},"demands":{"hire":200}},{"id":"hand","duration":6,"skills":{"digging":3}}]},{"id":"fit","duration":2,"skills":{"welding":1,"rigging":1},"demands":{"hire":50.5}},{"id":"lift","modes":[{"id":"whole","duration":1,"skills":{"rigging":1},"demands":{"hire":700}},{"id":"pieces","duration":4,"skills":{"rigging":1},"demands":{"hire":240}}]}],"precedences":[{"predecessor":"weld","successor":"dig"},{"predecessor":"dig","successor":"fit"},{"predecessor":"fit","successor":"lift"}],"milestones":[{"id":"open","deadline":14,"weight":2}],"options":{"method":"priority"},"status_time":1,"baseline":[{"id":"weld","start":0,"assigned":{"welding":["ben"]}},{"id":"dig","start":2,"mode":"digger","assigned":{"digging":["gang"]}},{"id":"fit","start":4,"assigned":{"rigging":["ben"],"welding":["ada"]}},{"id":"lift","start":6,"mode":"pieces","assigned":{"rigging":["ben"]}}]}');
INSERT INTO "projects" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd',NULL,'{"calendar": {"start": "2027-05-03", "holidays": ["2027-05-06"], "exceptions": [{"from": "2027-05-22", "hours": ["09:00-17:00"]}, {"from": "2027-05-25", "to": "2027-05-26", "hours": []}]}, "calendars": [{"id": "six days", "workdays": [1, 2, 3, 4, 5, 6]}, {"id": "four days", "workdays": ["mon", "tue", "wed", "thu"], "holidays": ["2027-06-08"]}], "resources": [{"id": "mason", "capacity": 1, "calendar": "six days"}, {"id": "wirer", "capacity": 1, "calendar": "four days"}, {"id": "joiner", "capacity": 1, "leave": [{"from": "2027-05-17", "to": "2027-05-19"}]}], "activities": [{"id": "slab", "duration": 5, "demands": {"mason": 1}}, {"id": "cure", "duration": 4, "calendar": "elapsed"}, {"id": "frame", "duration": 6, "demands": {"joiner": 1}}, {"id": "wire", "duration": 5, "demands": {"wirer": 1}}, {"id": "plinth", "duration": 3, "demands": {"mason": 1}}, {"id": "kiln", "duration": 2, "demands": {"mason": 1, "wirer": 1}}, {"id": "sweep", "duration": 2, "calendar": "four days"}], "precedences": [{"predecessor": "slab", "successor": "cure"}, {"predecessor": "cure", "successor": "frame"}, {"predecessor": "frame", "successor": "wire"}, {"predecessor": "slab", "successor": "plinth", "lag": 3, "lag_calendar": "elapsed"}, {"predecessor": "wire", "successor": "kiln"}, {"predecessor": "plinth", "successor": "kiln"}, {"predecessor": "kiln", "successor": "sweep", "lag": 2, "lag_calendar": "six days"}], "milestones": [{"id": "base", "deadline": "2027-05-21", "weight": 2, "activities": ["plinth"]}, {"id": "open", "deadline": "2027-06-30", "weight": 1}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO "projects" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b',NULL,'{"calendar": {"start": "2027-03-01"}, "groups": [{"id": "house", "name": "House"}, {"id": "shell", "name": "Shell", "parent": "house"}, {"id": "finish", "name": "Finish", "parent": "house"}], "activities": [{"id": "walls", "duration": 5, "group": "shell", "priority": 2}, {"id": "ready", "duration": 0, "start_milestone": true, "group": "finish"}, {"id": "order", "duration": 2, "as_late_as_possible": true, "group": "finish"}, {"id": "paint", "duration": 3, "group": "finish"}, {"id": "guard", "duration": 1, "spanning": true, "group": "house"}], "precedences": [{"predecessor": "walls", "successor": "ready"}, {"predecessor": "ready", "successor": "paint"}, {"predecessor": "order", "successor": "paint"}, {"predecessor": "walls", "successor": "guard", "type": "SS", "lag": 1}, {"predecessor": "paint", "successor": "guard", "type": "FF"}], "milestones": [{"id": "keys", "deadline": "2027-03-12", "weight": 1, "activities": ["paint"]}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO "projects" VALUES('fd1082da-d405-40e8-94e5-870b4a1d7cf2',NULL,'{"activities": [{"id": "left", "duration": 3}, {"id": "right", "duration": 3}, {"id": "short", "duration": 1}], "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO "projects" VALUES('e5ff7b6d-e3ea-450f-aed3-fe40819bc6f1',NULL,'{"calendar": {"start": "2027-01-05T10:00", "unit": "hour", "workdays": ["tue", "wed", 4, "fri", "sat"], "hours": ["08:00-12:00", "13:00-17:00"], "holidays": ["2027-01-06"]}, "resources": [{"id": "press", "capacity": 1, "availability": [{"from": "2027-01-07T10:30", "to": "2027-01-07T12:00", "capacity": 0}]}], "activities": [{"id": "set", "duration": 3, "demands": {"press": 1}}, {"id": "print", "duration": 9, "demands": {"press": 1}}, {"id": "proof", "duration": 2, "demands": {"press": 1}, "release": "2027-01-05T14:20"}, {"id": "dry", "duration": 6}], "precedences": [{"predecessor": "set", "successor": "print"}, {"predecessor": "print", "successor": "dry", "type": "FF", "lag": 4}], "milestones": [{"id": "ship", "deadline": "2027-01-09T15:30", "weight": 1}], "options": {"method": "priority"}}');
INSERT INTO "projects" VALUES('497c7724-ad2f-48fa-9f43-c1e3983c8019',NULL,'{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "a", "duration": 3, "demands": {"crew": 1}}, {"id": "b", "duration": 2, "demands": {"crew": 1}}], "milestones": [{"id": "first", "deadline": 3, "weight": 1, "activities": ["a"]}, {"id": "second", "deadline": 3, "weight": 1, "activities": ["b"]}], "options": {"method": "insertion", "time_limit": 60}}');
INSERT INTO "projects" VALUES('7ba67417-4d74-423e-8788-3a66ea98ce10',NULL,'{"calendar":{"start":"2027-05-03","holidays":["2027-05-06"],"exceptions":[{"from":"2027-05-22","hours":["09:00-17:00"]},{"from":"2027-05-25","to":"2027-05-26","hours":[]}]},"calendars":[{"id":"six days","workdays":[1,2,3,4,5,6]},{"id":"four days","workdays":["mon","tue","wed","thu"],"holidays":["2027-06-08"]}],"resources":[{"id":"mason","capacity":1,"calendar":"six days"},{"id":"wirer","capacity":1,"calendar":"four days"},{"id":"joiner","capacity":1,"leave":[{"from":"2027-05-17","to":"2027-05-19"}]}],"activities":[{"id":"slab","duration":5,"demands":{"mason":1}},{"id":"cure","duration":4,"calendar":"elapsed"},{"id":"frame","duration":7,"demands":{"joiner":1}},{"id":"wire","duration":5,"demands":{"wirer":1}},{"id":"plinth","duration":3,"demands":{"mason":1}},{"id":"kiln","duration":2,"demands":{"mason":1,"wirer":1}},{"id":"sweep","duration":2,"calendar":"four days"}],"precedences":[{"predecessor":"slab","successor":"cure"},{"predecessor":"cure","successor":"frame"},{"predecessor":"frame","successor":"wire"},{"predecessor":"slab","successor":"plinth","lag":3,"lag_calendar":"elapsed"},{"predecessor":"wire","successor":"kiln"},{"predecessor":"plinth","successor":"kiln"},{"predecessor":"kiln","successor":"sweep","lag":2,"lag_calendar":"six days"}],"milestones":[{"id":"base","deadline":"2027-05-21","weight":2,"activities":["plinth"]},{"id":"open","deadline":"2027-06-30","weight":1}],"options":{"method":"priority"},"callback_url":"http://receiver.test/ended?team=north","baseline":[{"id":"slab","start":"2027-05-03"},{"id":"cure","start":"2027-05-09"},{"id":"frame","start":"2027-05-13"},{"id":"wire","start":"2027-05-27"},{"id":"plinth","start":"2027-05-12"},{"id":"kiln","start":"2027-06-07"},{"id":"sweep","start":"2027-06-14"}]}');
CREATE TABLE queues (
    queue_id TEXT PRIMARY KEY DEFAULT (hex(randomblob(16))),
    name TEXT NOT NULL UNIQUE,
    concurrency INTEGER,
    worker_concurrency INTEGER,
    rate_limit_max INTEGER,
    rate_limit_period_sec REAL,
    priority_enabled BOOLEAN NOT NULL DEFAULT FALSE,
    partition_queue BOOLEAN NOT NULL DEFAULT FALSE,
    polling_interval_sec REAL NOT NULL DEFAULT 1.0,
    created_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    updated_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
, "application_name" TEXT DEFAULT NULL, "partition_concurrency" INTEGER DEFAULT NULL, "partition_worker_concurrency" INTEGER DEFAULT NULL, "partition_rate_limit_max" INTEGER DEFAULT NULL, "partition_rate_limit_period_sec" REAL DEFAULT NULL);
INSERT INTO "queues" VALUES('697053C67AAE4967752D271950F4F4AE','solves',NULL,8,NULL,NULL,1,1,0.25,1798176458000,1798176458973,'leeway',NULL,2,NULL,NULL);
CREATE TABLE schedules (
	solve_id TEXT NOT NULL, 
	method TEXT NOT NULL, 
	weighting TEXT NOT NULL, 
	f DOUBLE NOT NULL, 
	makespan BIGINT NOT NULL, 
	deadlines_met BOOLEAN NOT NULL, 
	document TEXT NOT NULL, 
	PRIMARY KEY (solve_id), 
	FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO "schedules" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','optimize','given',6.0,17,1,'{"F":6,"makespan":17,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","name":"Ściany, \"parter\"","start":0,"finish":5,"start_at":"2027-04-26","finish_at":"2027-04-30","slack":0,"critical":true,"criticality":0.41},{"id":"roof","name":"=Dach","start":6,"finish":9,"start_at":"2027-05-05","finish_at":"2027-05-07","slack":0,"critical":true,"criticality":1.0},{"id":"power","start":11,"finish":12,"start_at":"2027-05-12","finish_at":"2027-05-12","slack":0,"critical":true,"criticality":0.41},{"id":"floor","metadata":{"cost":1200},"start":12,"finish":17,"start_at":"2027-05-13","finish_at":"2027-05-20","slack":6,"critical":true,"criticality":1.0}],"milestones":[{"id":"dry","name":"Stan surowy","deadline":9,"completion":9,"deadline_at":"2027-05-07","completion_at":"2027-05-07","reserve":0,"work":8,"protection":0.0,"weight":3,"contribution":0,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"actual_start"},{"id":"roof","start":6,"finish":9,"held_by":"link"}],"risk":{"p50":15,"p80":15,"p95":16,"p50_at":"2027-05-18","p80_at":"2027-05-18","p95_at":"2027-05-19","runs":100,"on_time":0.41}},{"id":"keys","deadline":23,"completion":17,"deadline_at":"2027-05-31","completion_at":"2027-05-20","reserve":6,"work":6,"protection":1.0,"weight":1,"contribution":6,"critical_chain":[{"id":"power","start":11,"finish":12,"held_by":"fixed_start"},{"id":"floor","start":12,"finish":17,"held_by":"resource","resource":"boss"}],"risk":{"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100,"on_time":1.0}}],"resources":[{"id":"crew","name":"Murarze","peak":2,"mean":1.2352941176470589,"utilization":0.65625},{"id":"boss","peak":0.5,"mean":0.17647058823529413,"utilization":0.35294117647058826}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":6,"makespan":17,"lateness":0},"moved":[{"id":"roof","baseline_start":5,"start":6,"shift":1,"cause":"link","activity":"walls","detail":"It has to wait for \"walls\"."}],"risk":{"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100},"stats":{"seconds":0.02213,"schedules":4,"stopped_by":"optimal"}}');
INSERT INTO "schedules" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845','priority','given',-2.0,5,0,'{"F":-2,"makespan":5,"deadlines_met":false,"lateness":2,"weighting":"given","activities":[{"id":"post","start":0,"finish":2,"slack":0,"critical":true},{"id":"gate","start":2,"finish":5,"slack":0,"critical":true}],"milestones":[{"id":"shut","deadline":4,"completion":5,"reserve":-1,"work":5,"protection":-0.2,"weight":2,"contribution":-2,"critical_chain":[{"id":"post","start":0,"finish":2,"held_by":"project_start"},{"id":"gate","start":2,"finish":5,"held_by":"link"}],"missed":{"proved":true,"cause":"links","earliest_completion":5,"activities":["post","gate"],"detail":"Unavoidable: \"post\" and \"gate\" can''t be done in time, whatever else waits. It can''t be complete before 5."}}],"resources":[{"id":"crew","peak":1,"mean":1.0,"utilization":1.0}],"warnings":[],"method":"priority","optimal":true,"bounds":{"F":-2,"makespan":5,"lateness":2},"stats":{"seconds":0.002312,"schedules":1,"stopped_by":"completed"}}');
INSERT INTO "schedules" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264','exact','protection',0.0,130,1,'{"F":0,"makespan":130,"deadlines_met":true,"lateness":0,"weighting":"protection","activities":[{"id":"0","start":75,"finish":82,"slack":1,"critical":false},{"id":"1","start":120,"finish":126,"slack":1,"critical":false},{"id":"2","start":26,"finish":49,"slack":1,"critical":false},{"id":"3","start":91,"finish":109,"slack":0,"critical":true},{"id":"4","start":26,"finish":48,"slack":0,"critical":true},{"id":"5","start":0,"finish":26,"slack":0,"critical":true},{"id":"6","start":49,"finish":62,"slack":10,"critical":false},{"id":"7","start":0,"finish":23,"slack":3,"critical":false},{"id":"8","start":75,"finish":99,"slack":1,"critical":false},{"id":"9","start":72,"finish":91,"slack":0,"critical":true},{"id":"10","start":29,"finish":49,"slack":1,"critical":false},{"id":"11","start":48,"finish":72,"slack":0,"critical":true},{"id":"12","start":126,"finish":129,"slack":1,"critical":false},{"id":"13","start":82,"finish":90,"slack":1,"critical":false},{"id":"14","start":49,"finish":75,"slack":1,"critical":false},{"id":"15","start":0,"finish":29,"slack":1,"critical":false},{"id":"16","start":99,"finish":120,"slack":1,"critical":false},{"id":"17","start":109,"finish":130,"slack":0,"critical":true}],"milestones":[],"resources":[{"id":"a","peak":12,"mean":9.284615384615385,"utilization":0.7737179487179487},{"id":"b","peak":12,"mean":11.284615384615385,"utilization":0.9403846153846154},{"id":"c","peak":12,"mean":9.63076923076923,"utilization":0.8025641025641026}],"critical_chain":[{"id":"5","start":0,"finish":26,"held_by":"project_start"},{"id":"4","start":26,"finish":48,"held_by":"resource","resource":"b"},{"id":"11","start":48,"finish":72,"held_by":"resource","resource":"c"},{"id":"9","start":72,"finish":91,"held_by":"resource","resource":"c"},{"id":"3","start":91,"finish":109,"held_by":"resource","resource":"b"},{"id":"17","start":109,"finish":130,"held_by":"resource","resource":"c"}],"warnings":[],"method":"exact","optimal":false,"bounds":{"F":0,"makespan":123,"lateness":0},"stats":{"seconds":0.395059,"schedules":31258,"stopped_by":"cancelled"}}');
INSERT INTO "schedules" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','priority','given',8.0,10,1,'{"F":8,"makespan":10,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"weld","start":0,"finish":2,"assigned":{"welding":["ben"]},"slack":4,"critical":true},{"id":"dig","start":2,"finish":4,"mode":"digger","assigned":{"digging":["gang"]},"slack":4,"critical":true},{"id":"fit","start":4,"finish":6,"assigned":{"rigging":["ben"],"welding":["ada"]},"slack":4,"critical":true},{"id":"lift","start":6,"finish":10,"mode":"pieces","assigned":{"rigging":["ben"]},"slack":4,"critical":true}],"milestones":[{"id":"open","deadline":14,"completion":10,"reserve":4,"work":10,"protection":0.4,"weight":2,"contribution":8,"critical_chain":[{"id":"weld","start":0,"finish":2,"held_by":"project_start"},{"id":"dig","start":2,"finish":4,"held_by":"link"},{"id":"fit","start":4,"finish":6,"held_by":"link"},{"id":"lift","start":6,"finish":10,"held_by":"link"}]}],"resources":[{"id":"ada","peak":1,"mean":0.2857142857142857,"utilization":0.2857142857142857},{"id":"ben","peak":1,"mean":0.8,"utilization":0.8},{"id":"gang","peak":1,"mean":0.2,"utilization":0.06666666666666667},{"id":"hire","peak":490.5,"mean":49.05,"utilization":0.545}],"warnings":[],"method":"priority","optimal":false,"bounds":{"F":14,"makespan":7,"lateness":0},"stats":{"seconds":0.022931,"schedules":2,"stopped_by":"completed"}}');
INSERT INTO "schedules" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1','priority','given',6.0,11,1,'{"F":6,"makespan":11,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"weld","start":0,"finish":3,"assigned":{"welding":["ben"]},"slack":0,"critical":true},{"id":"dig","start":3,"finish":5,"mode":"digger","assigned":{"digging":["gang"]},"slack":3,"critical":true},{"id":"fit","start":5,"finish":7,"assigned":{"rigging":["ben"],"welding":["ada"]},"slack":3,"critical":true},{"id":"lift","start":7,"finish":11,"mode":"pieces","assigned":{"rigging":["ben"]},"slack":3,"critical":true}],"milestones":[{"id":"open","deadline":14,"completion":11,"reserve":3,"work":11,"protection":0.2727272727272727,"weight":2,"contribution":6,"critical_chain":[{"id":"weld","start":0,"finish":3,"held_by":"actual_start"},{"id":"dig","start":3,"finish":5,"held_by":"link"},{"id":"fit","start":5,"finish":7,"held_by":"link"},{"id":"lift","start":7,"finish":11,"held_by":"link"}]}],"resources":[{"id":"ada","peak":1,"mean":0.25,"utilization":0.25},{"id":"ben","peak":1,"mean":0.8181818181818182,"utilization":0.8181818181818182},{"id":"gang","peak":1,"mean":0.18181818181818182,"utilization":0.06060606060606061},{"id":"hire","peak":490.5,"mean":44.59090909090909,"utilization":0.545}],"warnings":[],"method":"priority","optimal":false,"bounds":{"F":12,"makespan":8,"lateness":0},"moved":[{"id":"dig","baseline_start":2,"start":3,"shift":1,"cause":"link","activity":"weld","detail":"It has to wait for \"weld\"."},{"id":"fit","baseline_start":4,"start":5,"shift":1,"cause":"link","activity":"dig","detail":"It has to wait for \"dig\"."},{"id":"lift","baseline_start":6,"start":7,"shift":1,"cause":"link","activity":"fit","detail":"It has to wait for \"fit\"."}],"stats":{"seconds":0.033195,"schedules":2,"stopped_by":"completed"}}');
INSERT INTO "schedules" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','priority','given',21.0,30,1,'{"F":21,"makespan":30,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"slab","start":0,"finish":4,"start_at":"2027-05-03","finish_at":"2027-05-08","slack":5,"critical":true},{"id":"cure","start":4,"finish":7,"start_at":"2027-05-09","finish_at":"2027-05-12","slack":17,"critical":true},{"id":"frame","start":7,"finish":16,"start_at":"2027-05-13","finish_at":"2027-05-24","slack":16,"critical":true},{"id":"wire","start":16,"finish":22,"start_at":"2027-05-27","finish_at":"2027-06-03","slack":13,"critical":true},{"id":"plinth","start":6,"finish":9,"start_at":"2027-05-12","finish_at":"2027-05-14","slack":5,"critical":true},{"id":"kiln","start":23,"finish":26,"start_at":"2027-06-07","finish_at":"2027-06-09","slack":12,"critical":true},{"id":"sweep","start":28,"finish":30,"start_at":"2027-06-14","finish_at":"2027-06-15","slack":11,"critical":true}],"milestones":[{"id":"base","deadline":14,"completion":9,"deadline_at":"2027-05-21","completion_at":"2027-05-14","reserve":5,"work":8,"protection":0.625,"weight":2,"contribution":10,"critical_chain":[{"id":"slab","start":0,"finish":4,"held_by":"project_start"},{"id":"plinth","start":6,"finish":9,"held_by":"link"}]},{"id":"open","deadline":41,"completion":30,"deadline_at":"2027-06-30","completion_at":"2027-06-15","reserve":11,"work":19,"protection":0.5789473684210527,"weight":1,"contribution":11,"critical_chain":[{"id":"slab","start":0,"finish":4,"held_by":"project_start"},{"id":"cure","start":4,"finish":7,"held_by":"link"},{"id":"frame","start":7,"finish":16,"held_by":"link","leave":"joiner"},{"id":"wire","start":16,"finish":22,"held_by":"link","calendar":"four days"},{"id":"kiln","start":23,"finish":26,"held_by":"link","calendar":"four days"},{"id":"sweep","start":28,"finish":30,"held_by":"link"}]}],"resources":[{"id":"mason","peak":1,"mean":0.2857142857142857,"utilization":0.2857142857142857},{"id":"wirer","peak":1,"mean":0.2916666666666667,"utilization":0.2916666666666667},{"id":"joiner","peak":1,"mean":0.2222222222222222,"utilization":0.2222222222222222}],"warnings":[],"method":"priority","optimal":true,"bounds":{"F":21,"makespan":30,"lateness":0},"stats":{"seconds":0.003732,"schedules":1,"stopped_by":"completed"}}');
INSERT INTO "schedules" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','priority','given',2.0,8,1,'{"F":2,"makespan":8,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","start":0,"finish":5,"start_at":"2027-03-01","finish_at":"2027-03-05","slack":2,"critical":true},{"id":"ready","start":5,"finish":5,"start_at":"2027-03-08","finish_at":"2027-03-08","slack":2,"critical":true},{"id":"order","start":3,"finish":5,"start_at":"2027-03-04","finish_at":"2027-03-05","slack":2,"critical":false},{"id":"paint","start":5,"finish":8,"start_at":"2027-03-08","finish_at":"2027-03-10","slack":2,"critical":true},{"id":"guard","start":1,"finish":8,"start_at":"2027-03-02","finish_at":"2027-03-10","critical":false}],"milestones":[{"id":"keys","deadline":10,"completion":8,"deadline_at":"2027-03-12","completion_at":"2027-03-10","reserve":2,"work":10,"protection":0.2,"weight":1,"contribution":2,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"project_start"},{"id":"ready","start":5,"finish":5,"held_by":"link"},{"id":"paint","start":5,"finish":8,"held_by":"link"}]}],"resources":[],"groups":[{"id":"house","name":"House","start":0,"finish":8,"start_at":"2027-03-01","finish_at":"2027-03-10"},{"id":"shell","name":"Shell","parent":"house","start":0,"finish":5,"start_at":"2027-03-01","finish_at":"2027-03-05"},{"id":"finish","name":"Finish","parent":"house","start":3,"finish":8,"start_at":"2027-03-04","finish_at":"2027-03-10"}],"warnings":["Method \"priority\" goes by its rule, and not by the activities'' priorities. Methods \"optimize\" and \"exact\" use them."],"method":"priority","optimal":true,"bounds":{"F":2,"makespan":8,"lateness":0},"stats":{"seconds":0.003566,"schedules":1,"stopped_by":"completed"}}');
CREATE TABLE solves (
	id TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	name TEXT, 
	status TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	finished_at DATETIME, 
	error TEXT, 
	progress TEXT, 
	cancel_requested BOOLEAN NOT NULL, 
	crashes INTEGER NOT NULL, 
	request_id TEXT, 
	idempotency_key TEXT, 
	fingerprint TEXT, parent_id TEXT, callback_url TEXT, request_size BIGINT DEFAULT '0' NOT NULL, reply_size BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "solves" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','ada','Dom w Łodzi','succeeded','2026-12-25 05:27:39.376680','2026-12-25 05:27:39.559520','2026-12-25 05:27:39.832250',NULL,NULL,0,0,'28f806f642c4472393a68151927dac78','order-17','45f89a1459da8bb53dbabb59d60c9ba90112564bf92a0b843a4c1e15a72437d5',NULL,NULL,1254,2199);
INSERT INTO "solves" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845','ben',NULL,'succeeded','2026-12-25 05:27:39.944309','2026-12-25 05:27:40.158203','2026-12-25 05:27:40.169518',NULL,NULL,0,0,'1fda620f3d754ed0a31336b48f8c0b00','order-17','611bcb3c8505ec3622688f2290be476173b1f31e97dfd5b80e503d8c1deaecf1',NULL,NULL,330,913);
INSERT INTO "solves" VALUES('579ee7c7-6bbd-4f59-bfec-317d8eaaf62a','ada',NULL,'failed','2026-12-25 05:27:40.244990','2026-12-25 05:27:40.490031','2026-12-25 05:27:40.556565','It is proved that no schedule keeps every fixed start and resource window. In the best attempt: Activity "b" fits no window: from 0 on, there is never enough of "hoist" free for its duration of 3.',NULL,0,0,'996d607aa1994afc99bfcfd46b689812',NULL,NULL,NULL,NULL,256,0);
INSERT INTO "solves" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264','ben',NULL,'cancelled','2026-12-25 05:27:40.651827','2026-12-25 05:27:40.914858','2026-12-25 05:27:41.319267',NULL,NULL,1,0,'f5748c76af994446951b013bc0d354ba',NULL,NULL,NULL,NULL,1325,2066);
INSERT INTO "solves" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','ada',NULL,'succeeded','2026-12-25 05:27:41.366590','2026-12-25 05:27:41.395473','2026-12-25 05:27:41.438891',NULL,NULL,0,0,'1d4321c5028249e8888a86c69d75e38c',NULL,NULL,NULL,'http://receiver.test/ended?team=north',1112,1305);
INSERT INTO "solves" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1','ada',NULL,'succeeded','2026-12-25 05:27:41.642009','2026-12-25 05:27:41.783208','2026-12-25 05:27:41.847146',NULL,NULL,0,0,'dce8d0fae91447c28c1283aabc660c02','order-19','8972165420dfe7f15cddee53dfc4e34fde7bb242d6119737cceff2b3f9b63238','d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5',NULL,1266,1731);
INSERT INTO "solves" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','ben',NULL,'succeeded','2026-12-25 05:27:41.879301','2026-12-25 05:27:41.924711','2026-12-25 05:27:41.951619',NULL,NULL,0,0,'950d887b34814a79b3b3926794521939',NULL,NULL,NULL,'http://receiver.test/ended?team=north',1652,2216);
INSERT INTO "solves" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','ben',NULL,'succeeded','2026-12-25 05:27:42.033184','2026-12-25 05:27:42.270316','2026-12-25 05:27:42.285227',NULL,NULL,0,0,'416bc9683779424791e881fe6106dbd0',NULL,NULL,NULL,'http://receiver.test/ended?team=north',1032,1649);
INSERT INTO "solves" VALUES('fd1082da-d405-40e8-94e5-870b4a1d7cf2','ada',NULL,'cancelled','2026-12-25 05:27:43.297821',NULL,'2026-12-25 05:27:43.304776',NULL,NULL,1,0,'d36c7d93fe844396b4702b44bf1fe106',NULL,NULL,NULL,'http://receiver.test/ended?team=north',170,0);
INSERT INTO "solves" VALUES('e5ff7b6d-e3ea-450f-aed3-fe40819bc6f1','ada',NULL,'queued','2026-12-25 05:27:43.325377',NULL,NULL,NULL,NULL,0,0,'467a9d21cb164ca9b5aaa61e849f3a9d','order-18','ab8847fa20f2c79f9915a19b17d26efcdcb8feabde44e471fda1a4c970056f3d',NULL,NULL,800,0);
INSERT INTO "solves" VALUES('497c7724-ad2f-48fa-9f43-c1e3983c8019','ben',NULL,'queued','2026-12-25 05:27:43.335681',NULL,NULL,NULL,NULL,0,0,'61a0b526b83b424a893fb2ba5138da3b',NULL,NULL,NULL,NULL,369,0);
INSERT INTO "solves" VALUES('7ba67417-4d74-423e-8788-3a66ea98ce10','ben',NULL,'queued','2026-12-25 05:27:43.353422',NULL,NULL,NULL,NULL,0,0,'bd5809857bae41bc9893faf26679607c',NULL,NULL,'f6bbf231-1fbc-4020-8cc5-95e078d9adbd','http://receiver.test/ended?team=north',1751,0);
CREATE TABLE streams (
    workflow_uuid TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    "offset" INTEGER NOT NULL, function_id INTEGER NOT NULL DEFAULT 0, "serialization" TEXT DEFAULT NULL,
    PRIMARY KEY (workflow_uuid, key, "offset"),
    FOREIGN KEY (workflow_uuid) REFERENCES workflow_status(workflow_uuid) 
        ON UPDATE CASCADE ON DELETE CASCADE
);
CREATE TABLE tallies (
	status TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	at_most DOUBLE NOT NULL, 
	count BIGINT NOT NULL, 
	seconds DOUBLE NOT NULL, 
	PRIMARY KEY (status, measure, at_most)
);
INSERT INTO "tallies" VALUES('succeeded','wait',0.25,4,0.775065);
INSERT INTO "tallies" VALUES('succeeded','solve',0.5,1,0.27273);
INSERT INTO "tallies" VALUES('succeeded','solve',0.05,4,0.096552);
INSERT INTO "tallies" VALUES('failed','wait',0.25,1,0.245041);
INSERT INTO "tallies" VALUES('failed','solve',0.1,1,0.066534);
INSERT INTO "tallies" VALUES('cancelled','wait',0.5,1,0.263031);
INSERT INTO "tallies" VALUES('cancelled','solve',0.5,1,0.404409);
INSERT INTO "tallies" VALUES('succeeded','wait',0.05,2,0.074293);
INSERT INTO "tallies" VALUES('succeeded','solve',0.1,1,0.063938);
INSERT INTO "tallies" VALUES('cancelled','wait',0.01,1,0.006955);
CREATE TABLE workers (
	id TEXT NOT NULL, 
	host TEXT NOT NULL, 
	pid INTEGER NOT NULL, 
	alive_until DOUBLE NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE workflow_events (
    workflow_uuid TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL, "serialization" TEXT DEFAULT NULL,
    PRIMARY KEY (workflow_uuid, key),
    FOREIGN KEY (workflow_uuid) REFERENCES workflow_status(workflow_uuid) 
        ON UPDATE CASCADE ON DELETE CASCADE
);
CREATE TABLE workflow_events_history (
    workflow_uuid TEXT NOT NULL,
    function_id INTEGER NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL, "serialization" TEXT DEFAULT NULL,
    PRIMARY KEY (workflow_uuid, function_id, key),
    FOREIGN KEY (workflow_uuid) REFERENCES workflow_status(workflow_uuid)
        ON UPDATE CASCADE ON DELETE CASCADE
);
CREATE TABLE workflow_input (
    workflow_uuid TEXT NOT NULL PRIMARY KEY,
    inputs TEXT,
    retention_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
);
INSERT INTO "workflow_input" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','{"namedArgs":{},"positionalArgs":["d78aeca3-e43f-4976-8db2-5caf985a4638"]}',1798176459000);
INSERT INTO "workflow_input" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845','{"namedArgs":{},"positionalArgs":["d9de26c1-9586-415d-b13a-fff48eb1f845"]}',1798176459000);
INSERT INTO "workflow_input" VALUES('579ee7c7-6bbd-4f59-bfec-317d8eaaf62a','{"namedArgs":{},"positionalArgs":["579ee7c7-6bbd-4f59-bfec-317d8eaaf62a"]}',1798176460000);
INSERT INTO "workflow_input" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264','{"namedArgs":{},"positionalArgs":["ee040cbc-f0ae-4c93-b65b-90fcf0e17264"]}',1798176460000);
INSERT INTO "workflow_input" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','{"namedArgs":{},"positionalArgs":["d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5"]}',1798176461000);
INSERT INTO "workflow_input" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1','{"namedArgs":{},"positionalArgs":["895c168e-66ed-4913-821b-4b62ecbb19d1"]}',1798176461000);
INSERT INTO "workflow_input" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','{"namedArgs":{},"positionalArgs":["f6bbf231-1fbc-4020-8cc5-95e078d9adbd"]}',1798176461000);
INSERT INTO "workflow_input" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','{"namedArgs":{},"positionalArgs":["3f8dbed9-c415-44ae-9005-a93f5489b38b"]}',1798176462000);
INSERT INTO "workflow_input" VALUES('fd1082da-d405-40e8-94e5-870b4a1d7cf2','{"namedArgs":{},"positionalArgs":["fd1082da-d405-40e8-94e5-870b4a1d7cf2"]}',1798176463000);
INSERT INTO "workflow_input" VALUES('e5ff7b6d-e3ea-450f-aed3-fe40819bc6f1','{"namedArgs":{},"positionalArgs":["e5ff7b6d-e3ea-450f-aed3-fe40819bc6f1"]}',1798176463000);
INSERT INTO "workflow_input" VALUES('497c7724-ad2f-48fa-9f43-c1e3983c8019','{"namedArgs":{},"positionalArgs":["497c7724-ad2f-48fa-9f43-c1e3983c8019"]}',1798176463000);
INSERT INTO "workflow_input" VALUES('7ba67417-4d74-423e-8788-3a66ea98ce10','{"namedArgs":{},"positionalArgs":["7ba67417-4d74-423e-8788-3a66ea98ce10"]}',1798176463000);
CREATE TABLE workflow_output (
    workflow_uuid TEXT NOT NULL PRIMARY KEY,
    output TEXT,
    error TEXT,
    retention_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
);
INSERT INTO "workflow_output" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','null',NULL,1798176459000);
INSERT INTO "workflow_output" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845','null',NULL,1798176460000);
INSERT INTO "workflow_output" VALUES('579ee7c7-6bbd-4f59-bfec-317d8eaaf62a','null',NULL,1798176460000);
INSERT INTO "workflow_output" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264','null',NULL,1798176461000);
INSERT INTO "workflow_output" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','null',NULL,1798176461000);
INSERT INTO "workflow_output" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1','null',NULL,1798176461000);
INSERT INTO "workflow_output" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','null',NULL,1798176461000);
INSERT INTO "workflow_output" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','null',NULL,1798176462000);
CREATE TABLE workflow_schedules (
    schedule_id TEXT PRIMARY KEY,
    schedule_name TEXT NOT NULL UNIQUE,
    workflow_name TEXT NOT NULL,
    workflow_class_name TEXT,
    schedule TEXT NOT NULL,
    status TEXT NOT NULL DEFAULT 'ACTIVE',
    context TEXT NOT NULL
, "last_fired_at" TEXT DEFAULT NULL, "automatic_backfill" BOOLEAN NOT NULL DEFAULT FALSE, "cron_timezone" TEXT DEFAULT NULL, "queue_name" TEXT DEFAULT NULL, "application_name" TEXT DEFAULT NULL, "object_name" TEXT DEFAULT NULL, "object_id" TEXT DEFAULT NULL, "queue_partition_key" TEXT DEFAULT NULL);
CREATE TABLE workflow_status (
    workflow_uuid TEXT PRIMARY KEY,
    status TEXT,
    name TEXT,
    authenticated_user TEXT,
    assumed_role TEXT,
    authenticated_roles TEXT,
    request TEXT,
    output TEXT,
    error TEXT,
    executor_id TEXT,
    created_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    updated_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    application_version TEXT,
    application_id TEXT,
    class_name TEXT DEFAULT NULL,
    config_name TEXT DEFAULT NULL,
    recovery_attempts INTEGER DEFAULT 0,
    queue_name TEXT,
    workflow_timeout_ms INTEGER,
    workflow_deadline_epoch_ms INTEGER,
    inputs TEXT,
    started_at_epoch_ms INTEGER,
    deduplication_id TEXT,
    priority INTEGER NOT NULL DEFAULT 0
, queue_partition_key TEXT, forked_from TEXT, "owner_xid" TEXT DEFAULT NULL, "parent_workflow_id" TEXT DEFAULT NULL, "serialization" TEXT DEFAULT NULL, "delay_until_epoch_ms" BIGINT DEFAULT NULL, "was_forked_from" BOOLEAN NOT NULL DEFAULT FALSE, "rate_limited" BOOLEAN NOT NULL DEFAULT FALSE, "completed_at" BIGINT, "attributes" TEXT, "schedule_name" TEXT, "debounce_deadline_epoch_ms" BIGINT DEFAULT NULL, "is_debounced" BOOLEAN NOT NULL DEFAULT FALSE, "application_name" TEXT DEFAULT NULL, "creator_xid" TEXT DEFAULT NULL, "suspend_key" TEXT DEFAULT NULL, "archive_pending" BOOLEAN DEFAULT NULL, "result_waiter_ids" TEXT DEFAULT NULL, "object_name" TEXT DEFAULT NULL, "object_id" TEXT DEFAULT NULL);
INSERT INTO "workflow_status" VALUES('d78aeca3-e43f-4976-8db2-5caf985a4638','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176459000,1798176459000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176459000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176459000,'null',NULL,NULL,0,'leeway','59107358-2617-44a4-85ee-63a23ced6d5b',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('d9de26c1-9586-415d-b13a-fff48eb1f845','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176459000,1798176460000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176460000,NULL,0,'ben:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176460000,'null',NULL,NULL,0,'leeway','20269a89-3aa8-4347-8fe9-e024d9c4a929',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('579ee7c7-6bbd-4f59-bfec-317d8eaaf62a','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176460000,1798176460000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176460000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176460000,'null',NULL,NULL,0,'leeway','abe59bf8-4c7b-4bbf-b764-ac3035ad6ca5',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('ee040cbc-f0ae-4c93-b65b-90fcf0e17264','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176460000,1798176461000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176460000,NULL,0,'ben:long',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176461000,'null',NULL,NULL,0,'leeway','adc776dd-d18a-45bf-a677-3b73c0cec137',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('d7afa0ff-6e94-40ca-baa9-e1bdbf65abc5','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176461000,1798176461000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176461000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176461000,'null',NULL,NULL,0,'leeway','9f43264b-cd8a-410d-93eb-d5ea98a0762b',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('895c168e-66ed-4913-821b-4b62ecbb19d1','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176461000,1798176461000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176461000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176461000,'null',NULL,NULL,0,'leeway','da887b59-ad3c-4a37-8955-d775902fbb2d',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('f6bbf231-1fbc-4020-8cc5-95e078d9adbd','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176461000,1798176461000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176461000,NULL,0,'ben:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176461000,'null',NULL,NULL,0,'leeway','c060bd64-ec11-4575-a8c9-23cba33ab3c1',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('3f8dbed9-c415-44ae-9005-a93f5489b38b','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'36b140d8ac45452b8d02fa9e25596d94',1798176462000,1798176462000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1798176462000,NULL,0,'ben:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1798176462000,'null',NULL,NULL,0,'leeway','906e5cab-ba19-4016-a67b-c35f9ba4bd5c',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('fd1082da-d405-40e8-94e5-870b4a1d7cf2','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1798176463000,1798176463000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','b945f85f-f147-410f-b267-fa88676dfe21',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('e5ff7b6d-e3ea-450f-aed3-fe40819bc6f1','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1798176463000,1798176463000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','8d95cac5-8807-4fa9-ba13-4564f0603f4f',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('497c7724-ad2f-48fa-9f43-c1e3983c8019','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1798176463000,1798176463000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ben:long',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','d6df3f64-7003-41a6-b099-e98573f2d8ed',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('7ba67417-4d74-423e-8788-3a66ea98ce10','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1798176463000,1798176463000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ben:short',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','42bda95a-bb09-4e6b-9a7b-78e5035f7b8a',NULL,NULL,NULL,NULL,NULL);
CREATE INDEX workflow_status_created_at_index ON workflow_status (created_at);
CREATE INDEX idx_workflow_topic ON notifications (destination_uuid, topic);
CREATE INDEX "idx_workflow_status_delayed" ON "workflow_status" ("delay_until_epoch_ms") WHERE status = 'DELAYED';
CREATE INDEX "idx_workflow_status_forked_from" ON "workflow_status" ("forked_from") WHERE "forked_from" IS NOT NULL;
CREATE INDEX "idx_workflow_status_parent_workflow_id" ON "workflow_status" ("parent_workflow_id") WHERE "parent_workflow_id" IS NOT NULL;
CREATE UNIQUE INDEX "uq_workflow_status_dedup_id" ON "workflow_status" ("queue_name", "deduplication_id") WHERE "deduplication_id" IS NOT NULL;
CREATE INDEX "idx_workflow_status_pending" ON "workflow_status" ("created_at") WHERE "status" = 'PENDING';
CREATE INDEX "idx_workflow_status_failed" ON "workflow_status" ("status", "created_at") WHERE "status" IN ('ERROR', 'CANCELLED', 'MAX_RECOVERY_ATTEMPTS_EXCEEDED');
CREATE INDEX "idx_workflow_status_rate_limited" ON "workflow_status" ("queue_name", "started_at_epoch_ms") WHERE "rate_limited" = TRUE;
CREATE INDEX "idx_workflow_status_completed_at" ON "workflow_status" ("completed_at") WHERE "completed_at" IS NOT NULL;
CREATE INDEX "idx_workflow_status_started_at" ON "workflow_status" ("started_at_epoch_ms") WHERE "started_at_epoch_ms" IS NOT NULL;
CREATE INDEX "idx_workflow_status_schedule_name" ON "workflow_status" ("schedule_name") WHERE "schedule_name" IS NOT NULL;
CREATE UNIQUE INDEX "uq_application_versions_owner_version"
    ON application_versions ("application_name", "version_name")
    WHERE "application_name" IS NOT NULL;
CREATE UNIQUE INDEX "uq_application_versions_unclaimed_version"
    ON application_versions ("version_name")
    WHERE "application_name" IS NULL;
CREATE INDEX idx_workflow_input_retention
    ON workflow_input (retention_timestamp);
CREATE INDEX idx_workflow_output_retention
    ON workflow_output (retention_timestamp);
CREATE INDEX idx_operation_outputs_retention
    ON operation_outputs (retention_timestamp);
CREATE INDEX "idx_workflow_status_in_flight_v2" ON "workflow_status" ("queue_name", "status", "priority", "created_at", "application_name") WHERE "status" IN ('ENQUEUED', 'PENDING');
CREATE INDEX "idx_workflow_status_partition_dequeue_v3" ON "workflow_status" ("queue_name", "status", "queue_partition_key", "priority", "created_at", "workflow_uuid", "application_name") WHERE "status" IN ('ENQUEUED', 'PENDING') AND "queue_partition_key" IS NOT NULL;
CREATE INDEX "idx_operation_outputs_completed_at_function_name_v2" ON "operation_outputs" ("completed_at_epoch_ms", "function_name", "application_name");
CREATE INDEX "idx_application_versions_timestamp" ON "application_versions" ("version_timestamp" DESC);
CREATE INDEX "idx_application_versions_owner_timestamp" ON "application_versions" ("application_name", "version_timestamp" DESC);
CREATE INDEX "idx_workflow_status_suspended" ON "workflow_status" ("delay_until_epoch_ms") WHERE "status" = 'SUSPENDED';
CREATE INDEX "idx_workflow_status_deadline_v2" ON "workflow_status" ("workflow_deadline_epoch_ms") WHERE "status" IN ('ENQUEUED', 'PENDING', 'DELAYED', 'SUSPENDED') AND "workflow_deadline_epoch_ms" IS NOT NULL;
CREATE INDEX "idx_external_objects_store_created_at" ON "external_objects" ("store_id", "created_at");
CREATE INDEX "idx_workflow_status_archive_pending" ON "workflow_status" ("application_name", "completed_at", "workflow_uuid") WHERE "archive_pending" IS TRUE;
CREATE INDEX "idx_workflow_status_object" ON "workflow_status" ("object_name", "created_at", "application_name") WHERE "object_name" IS NOT NULL;
CREATE INDEX "idx_workflow_status_object_id" ON "workflow_status" ("object_id", "created_at", "application_name") WHERE "object_id" IS NOT NULL;
CREATE INDEX ix_solves_owner_created_at_id ON solves (owner, created_at, id);
CREATE INDEX ix_solves_status_owner_created_at_id ON solves (status, owner, created_at, id);
CREATE UNIQUE INDEX ix_solves_owner_idempotency_key ON solves (owner, idempotency_key);
CREATE INDEX ix_solves_finished_at ON solves (finished_at);
CREATE INDEX ix_callbacks_due_at ON callbacks (due_at);
COMMIT;
