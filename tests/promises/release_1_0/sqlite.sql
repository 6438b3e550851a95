BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE application_versions (
    version_id TEXT NOT NULL PRIMARY KEY,
    version_name TEXT NOT NULL UNIQUE,
    version_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000),
    created_at INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
, "application_name" TEXT DEFAULT NULL);
INSERT INTO "application_versions" VALUES('64e24b68-fe8d-413a-b519-c2770a9f377c','1',1797800415000,1797800415000,'leeway');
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
INSERT INTO "milestone_results" VALUES('3b58363b-4305-493d-9cd0-c966e6531506',0,'dry','Stan surowy',9,9,0,8,0.0,3.0,0.0);
INSERT INTO "milestone_results" VALUES('3b58363b-4305-493d-9cd0-c966e6531506',1,'keys',NULL,23,17,6,6,1.0,1.0,6.0);
INSERT INTO "milestone_results" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2',0,'shut',NULL,4,5,-1,5,-0.2,2.0,-2.0);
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
INSERT INTO "projects" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','{"order": 17}','{"name": "Dom w Łodzi", "metadata": {"order": 17}, "calendar": {"start": "2027-04-26", "country": "PL", "holidays": ["2027-05-14"]}, "status_time": "2027-04-29", "resources": [{"id": "crew", "capacity": 2, "availability": [{"from": "2027-05-10", "to": "2027-05-11", "capacity": 1}], "name": "Murarze"}, {"id": "boss", "capacity": 0.5}], "activities": [{"id": "walls", "duration": 4, "demands": {"crew": 2, "boss": 0.25}, "name": "Ściany, \"parter\"", "actual_start": "2027-04-26", "remaining": 2}, {"id": "roof", "duration": 3, "demands": {"crew": 2}, "name": "=Dach", "optimistic": 2, "pessimistic": 6}, {"id": "power", "duration": 1, "demands": {"boss": 0.5}, "fixed_start": "2027-05-12"}, {"id": "floor", "duration": 5, "demands": {"crew": 1, "boss": 0.25}, "release": "2027-05-01", "metadata": {"cost": 1200}}], "precedences": [{"predecessor": "walls", "successor": "roof", "type": "FS", "lag": 1}, {"predecessor": "roof", "successor": "floor", "type": "SS", "lag": 2}], "milestones": [{"id": "dry", "deadline": "2027-05-09", "weight": 3, "activities": ["roof"], "name": "Stan surowy"}, {"id": "keys", "deadline": "2027-05-31", "weight": 1}], "options": {"simulations": 100, "max_schedules": 200}, "baseline": [{"id": "roof", "start": "2027-05-04"}]}');
INSERT INTO "projects" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2',NULL,'{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "post", "duration": 2, "demands": {"crew": 1}}, {"id": "gate", "duration": 3, "demands": {"crew": 1}}], "precedences": [{"predecessor": "post", "successor": "gate"}], "milestones": [{"id": "shut", "deadline": 4, "weight": 2}], "options": {"what_if": true}}');
INSERT INTO "projects" VALUES('d6d2ee15-d1a3-490c-a69a-5c7473fd4789',NULL,'{"resources": [{"id": "hoist", "capacity": 0, "availability": [{"from": 0, "to": 5, "capacity": 1}]}], "activities": [{"id": "a", "duration": 3, "demands": {"hoist": 1}}, {"id": "b", "duration": 3, "demands": {"hoist": 1}}], "options": {"method": "exact"}}');
INSERT INTO "projects" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c',NULL,'{"resources": [{"id": "a", "capacity": 12}, {"id": "b", "capacity": 12}, {"id": "c", "capacity": 12}], "activities": [{"id": 0, "duration": 7, "demands": {"a": 6, "b": 2, "c": 4}}, {"id": 1, "duration": 6, "demands": {"a": 5, "b": 5, "c": 5}}, {"id": 2, "duration": 23, "demands": {"a": 5, "b": 3, "c": 2}}, {"id": 3, "duration": 18, "demands": {"a": 2, "b": 5, "c": 5}}, {"id": 4, "duration": 22, "demands": {"a": 2, "b": 5, "c": 4}}, {"id": 5, "duration": 26, "demands": {"a": 3, "b": 6, "c": 2}}, {"id": 6, "duration": 13, "demands": {"a": 2, "b": 2, "c": 2}}, {"id": 7, "duration": 23, "demands": {"a": 6, "b": 2, "c": 5}}, {"id": 8, "duration": 24, "demands": {"a": 3, "b": 5, "c": 2}}, {"id": 9, "duration": 19, "demands": {"a": 3, "b": 5, "c": 5}}, {"id": 10, "duration": 20, "demands": {"a": 3, "b": 4, "c": 3}}, {"id": 11, "duration": 24, "demands": {"a": 3, "b": 5, "c": 4}}, {"id": 12, "duration": 3, "demands": {"a": 5, "b": 6, "c": 2}}, {"id": 13, "duration": 8, "demands": {"a": 4, "b": 2, "c": 4}}, {"id": 14, "duration": 26, "demands": {"a": 6, "b": 5, "c": 6}}, {"id": 15, "duration": 29, "demands": {"a": 3, "b": 4, "c": 4}}, {"id": 16, "duration": 21, "demands": {"a": 5, "b": 6, "c": 5}}, {"id": 17, "duration": 21, "demands": {"a": 2, "b": 5, "c": 3}}], "options": {"method": "exact", "time_limit": 300}}');
INSERT INTO "projects" VALUES('a17c49da-5e4e-4bdd-86ad-afc4100cd281',NULL,'{"activities": [{"id": "left", "duration": 3}, {"id": "right", "duration": 3}, {"id": "short", "duration": 1}]}');
INSERT INTO "projects" VALUES('1d55275b-0bd6-438f-8d5b-49f0c9d0e00e',NULL,'{"calendar": {"start": "2027-01-05T10:00", "unit": "hour", "workdays": ["tue", "wed", 4, "fri", "sat"], "hours": ["08:00-12:00", "13:00-17:00"], "holidays": ["2027-01-06"]}, "resources": [{"id": "press", "capacity": 1, "availability": [{"from": "2027-01-07T10:30", "to": "2027-01-07T12:00", "capacity": 0}]}], "activities": [{"id": "set", "duration": 3, "demands": {"press": 1}}, {"id": "print", "duration": 9, "demands": {"press": 1}}, {"id": "proof", "duration": 2, "demands": {"press": 1}, "release": "2027-01-05T14:20"}, {"id": "dry", "duration": 6}], "precedences": [{"predecessor": "set", "successor": "print"}, {"predecessor": "print", "successor": "dry", "type": "FF", "lag": 4}], "milestones": [{"id": "ship", "deadline": "2027-01-09T15:30", "weight": 1}], "options": {"method": "priority"}}');
INSERT INTO "projects" VALUES('5d6e78ea-fbca-4f76-912a-6cb19a234497',NULL,'{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "a", "duration": 3, "demands": {"crew": 1}}, {"id": "b", "duration": 2, "demands": {"crew": 1}}], "milestones": [{"id": "first", "deadline": 3, "weight": 1, "activities": ["a"]}, {"id": "second", "deadline": 3, "weight": 1, "activities": ["b"]}], "options": {"method": "insertion", "time_limit": 60}}');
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
INSERT INTO "queues" VALUES('2FC0F21C616F0893F3E2E8D9F8EC9436','solves',NULL,8,NULL,NULL,1,1,0.25,1797800415000,1797800415042,'leeway',NULL,2,NULL,NULL);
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
INSERT INTO "schedules" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','optimize','given',6.0,17,1,'{"F":6,"makespan":17,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","name":"Ściany, \"parter\"","start":0,"finish":5,"start_at":"2027-04-26","finish_at":"2027-04-30","slack":0,"critical":true},{"id":"roof","name":"=Dach","start":6,"finish":9,"start_at":"2027-05-05","finish_at":"2027-05-07","slack":0,"critical":true},{"id":"power","start":11,"finish":12,"start_at":"2027-05-12","finish_at":"2027-05-12","slack":0,"critical":true},{"id":"floor","metadata":{"cost":1200},"start":12,"finish":17,"start_at":"2027-05-13","finish_at":"2027-05-20","slack":6,"critical":true}],"milestones":[{"id":"dry","name":"Stan surowy","deadline":9,"completion":9,"deadline_at":"2027-05-07","completion_at":"2027-05-07","reserve":0,"work":8,"protection":0.0,"weight":3,"contribution":0,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"actual_start"},{"id":"roof","start":6,"finish":9,"held_by":"link"}],"risk":{"on_time":0.41,"p50":15,"p80":15,"p95":16,"p50_at":"2027-05-18","p80_at":"2027-05-18","p95_at":"2027-05-19","runs":100}},{"id":"keys","deadline":23,"completion":17,"deadline_at":"2027-05-31","completion_at":"2027-05-20","reserve":6,"work":6,"protection":1.0,"weight":1,"contribution":6,"critical_chain":[{"id":"power","start":11,"finish":12,"held_by":"fixed_start"},{"id":"floor","start":12,"finish":17,"held_by":"resource","resource":"boss"}],"risk":{"on_time":1.0,"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100}}],"resources":[{"id":"crew","name":"Murarze","peak":2,"mean":1.2352941176470589,"utilization":0.65625},{"id":"boss","peak":0.5,"mean":0.17647058823529413,"utilization":0.35294117647058826}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":6,"makespan":17,"lateness":0},"moved":[{"id":"roof","baseline_start":5,"start":6,"shift":1}],"stats":{"seconds":0.006969,"schedules":4,"stopped_by":"optimal"}}');
INSERT INTO "schedules" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2','optimize','given',-2.0,5,0,'{"F":-2,"makespan":5,"deadlines_met":false,"lateness":2,"weighting":"given","activities":[{"id":"post","start":0,"finish":2,"slack":0,"critical":true},{"id":"gate","start":2,"finish":5,"slack":0,"critical":true}],"milestones":[{"id":"shut","deadline":4,"completion":5,"reserve":-1,"work":5,"protection":-0.2,"weight":2,"contribution":-2,"critical_chain":[{"id":"post","start":0,"finish":2,"held_by":"project_start"},{"id":"gate","start":2,"finish":5,"held_by":"link"}],"missed":{"proved":true,"cause":"links","earliest_completion":5,"activities":["post","gate"],"detail":"Unavoidable: \"post\" and \"gate\" can''t be done in time, whatever else waits. It can''t be complete before 5."}}],"resources":[{"id":"crew","peak":1,"mean":1.0,"utilization":1.0}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":-2,"makespan":5,"lateness":2},"what_if":[],"stats":{"seconds":0.009097,"schedules":3,"stopped_by":"optimal"}}');
INSERT INTO "schedules" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c','exact','protection',0.0,130,1,'{"F":0,"makespan":130,"deadlines_met":true,"lateness":0,"weighting":"protection","activities":[{"id":"0","start":75,"finish":82,"slack":1,"critical":false},{"id":"1","start":120,"finish":126,"slack":1,"critical":false},{"id":"2","start":26,"finish":49,"slack":1,"critical":false},{"id":"3","start":91,"finish":109,"slack":0,"critical":true},{"id":"4","start":26,"finish":48,"slack":0,"critical":true},{"id":"5","start":0,"finish":26,"slack":0,"critical":true},{"id":"6","start":49,"finish":62,"slack":10,"critical":false},{"id":"7","start":0,"finish":23,"slack":3,"critical":false},{"id":"8","start":75,"finish":99,"slack":1,"critical":false},{"id":"9","start":72,"finish":91,"slack":0,"critical":true},{"id":"10","start":29,"finish":49,"slack":1,"critical":false},{"id":"11","start":48,"finish":72,"slack":0,"critical":true},{"id":"12","start":126,"finish":129,"slack":1,"critical":false},{"id":"13","start":82,"finish":90,"slack":1,"critical":false},{"id":"14","start":49,"finish":75,"slack":1,"critical":false},{"id":"15","start":0,"finish":29,"slack":1,"critical":false},{"id":"16","start":99,"finish":120,"slack":1,"critical":false},{"id":"17","start":109,"finish":130,"slack":0,"critical":true}],"milestones":[],"resources":[{"id":"a","peak":12,"mean":9.284615384615385,"utilization":0.7737179487179487},{"id":"b","peak":12,"mean":11.284615384615385,"utilization":0.9403846153846154},{"id":"c","peak":12,"mean":9.63076923076923,"utilization":0.8025641025641026}],"critical_chain":[{"id":"5","start":0,"finish":26,"held_by":"project_start"},{"id":"4","start":26,"finish":48,"held_by":"resource","resource":"b"},{"id":"11","start":48,"finish":72,"held_by":"resource","resource":"c"},{"id":"9","start":72,"finish":91,"held_by":"resource","resource":"c"},{"id":"3","start":91,"finish":109,"held_by":"resource","resource":"b"},{"id":"17","start":109,"finish":130,"held_by":"resource","resource":"c"}],"warnings":[],"method":"exact","optimal":false,"bounds":{"F":0,"makespan":123,"lateness":0},"stats":{"seconds":0.324986,"schedules":33530,"stopped_by":"cancelled"}}');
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
	fingerprint TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "solves" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','ada','Dom w Łodzi','succeeded','2026-12-20 21:00:15.966835','2026-12-20 21:00:16.185689','2026-12-20 21:00:16.344260',NULL,NULL,0,0,'1fe436028d0e44c5bbb22f0d7799bd65','order-17','45f89a1459da8bb53dbabb59d60c9ba90112564bf92a0b843a4c1e15a72437d5');
INSERT INTO "solves" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2','ben',NULL,'succeeded','2026-12-20 21:00:16.443467','2026-12-20 21:00:16.672124','2026-12-20 21:00:16.684134',NULL,NULL,0,0,'0686bd091ddd4c229f10f76fa16d67ba','order-17','b9a5cf699a40527995437d7737a44d51331466f8684023bab28c409feba469bd');
INSERT INTO "solves" VALUES('d6d2ee15-d1a3-490c-a69a-5c7473fd4789','ada',NULL,'failed','2026-12-20 21:00:16.743029','2026-12-20 21:00:17.014733','2026-12-20 21:00:17.040098','It is proved that no schedule keeps every fixed start and resource window. In the best attempt: Activity "b" fits no window: from 0 on, there is never enough of "hoist" free for its duration of 3.',NULL,0,0,'378318e5c75b4f43b718d19c545b5345',NULL,NULL);
INSERT INTO "solves" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c','ben',NULL,'cancelled','2026-12-20 21:00:17.146225','2026-12-20 21:00:17.393486','2026-12-20 21:00:17.727296',NULL,NULL,1,0,'26c172b900a74a4286184304d5936434',NULL,NULL);
INSERT INTO "solves" VALUES('a17c49da-5e4e-4bdd-86ad-afc4100cd281','ada',NULL,'cancelled','2026-12-20 21:00:18.326720',NULL,'2026-12-20 21:00:18.333271',NULL,NULL,1,0,'7fc895f15e7a47488866534a48390f28',NULL,NULL);
INSERT INTO "solves" VALUES('1d55275b-0bd6-438f-8d5b-49f0c9d0e00e','ada',NULL,'queued','2026-12-20 21:00:18.347348',NULL,NULL,NULL,NULL,0,0,'65a455ef861743788047fd545726dabe','order-18','ab8847fa20f2c79f9915a19b17d26efcdcb8feabde44e471fda1a4c970056f3d');
INSERT INTO "solves" VALUES('5d6e78ea-fbca-4f76-912a-6cb19a234497','ben',NULL,'queued','2026-12-20 21:00:18.382309',NULL,NULL,NULL,NULL,0,0,'f88bc959f26741efaebcc0c11732f1a9',NULL,NULL);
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
INSERT INTO "tallies" VALUES('succeeded','wait',0.25,2,0.447511);
INSERT INTO "tallies" VALUES('succeeded','solve',0.25,1,0.158571);
INSERT INTO "tallies" VALUES('succeeded','solve',0.05,1,0.01201);
INSERT INTO "tallies" VALUES('failed','wait',0.5,1,0.271704);
INSERT INTO "tallies" VALUES('failed','solve',0.05,1,0.025365);
INSERT INTO "tallies" VALUES('cancelled','wait',0.25,1,0.247261);
INSERT INTO "tallies" VALUES('cancelled','solve',0.5,1,0.33381);
INSERT INTO "tallies" VALUES('cancelled','wait',0.01,1,0.006551);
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
INSERT INTO "workflow_input" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','{"namedArgs":{},"positionalArgs":["3b58363b-4305-493d-9cd0-c966e6531506"]}',1797800415000);
INSERT INTO "workflow_input" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2','{"namedArgs":{},"positionalArgs":["32f0f920-5538-4457-a05a-ac1c540bfee2"]}',1797800416000);
INSERT INTO "workflow_input" VALUES('d6d2ee15-d1a3-490c-a69a-5c7473fd4789','{"namedArgs":{},"positionalArgs":["d6d2ee15-d1a3-490c-a69a-5c7473fd4789"]}',1797800416000);
INSERT INTO "workflow_input" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c','{"namedArgs":{},"positionalArgs":["c0a842b8-38b0-4ee0-9bc9-00642d91672c"]}',1797800417000);
INSERT INTO "workflow_input" VALUES('a17c49da-5e4e-4bdd-86ad-afc4100cd281','{"namedArgs":{},"positionalArgs":["a17c49da-5e4e-4bdd-86ad-afc4100cd281"]}',1797800418000);
INSERT INTO "workflow_input" VALUES('1d55275b-0bd6-438f-8d5b-49f0c9d0e00e','{"namedArgs":{},"positionalArgs":["1d55275b-0bd6-438f-8d5b-49f0c9d0e00e"]}',1797800418000);
INSERT INTO "workflow_input" VALUES('5d6e78ea-fbca-4f76-912a-6cb19a234497','{"namedArgs":{},"positionalArgs":["5d6e78ea-fbca-4f76-912a-6cb19a234497"]}',1797800418000);
CREATE TABLE workflow_output (
    workflow_uuid TEXT NOT NULL PRIMARY KEY,
    output TEXT,
    error TEXT,
    retention_timestamp INTEGER NOT NULL DEFAULT (strftime('%s','now') * 1000)
);
INSERT INTO "workflow_output" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','null',NULL,1797800416000);
INSERT INTO "workflow_output" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2','null',NULL,1797800416000);
INSERT INTO "workflow_output" VALUES('d6d2ee15-d1a3-490c-a69a-5c7473fd4789','null',NULL,1797800417000);
INSERT INTO "workflow_output" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c','null',NULL,1797800417000);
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
INSERT INTO "workflow_status" VALUES('3b58363b-4305-493d-9cd0-c966e6531506','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'519fc7835209458ebc745935213b2864',1797800415000,1797800416000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1797800416000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1797800416000,'null',NULL,NULL,0,'leeway','fe8b93f0-e2f0-40d4-ade2-d1e257d6348e',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('32f0f920-5538-4457-a05a-ac1c540bfee2','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'519fc7835209458ebc745935213b2864',1797800416000,1797800416000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1797800416000,NULL,0,'ben:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1797800416000,'null',NULL,NULL,0,'leeway','5af76546-3d03-410a-9496-bfc4fd0e7c09',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('d6d2ee15-d1a3-490c-a69a-5c7473fd4789','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'519fc7835209458ebc745935213b2864',1797800416000,1797800417000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1797800417000,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,1797800417000,'null',NULL,NULL,0,'leeway','b49ca94e-f9d3-4314-ab20-7214adbfa75e',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('c0a842b8-38b0-4ee0-9bc9-00642d91672c','SUCCESS','solve',NULL,NULL,NULL,NULL,NULL,NULL,'519fc7835209458ebc745935213b2864',1797800417000,1797800417000,'1',NULL,NULL,NULL,1,'solves',NULL,NULL,NULL,1797800417000,NULL,0,'ben:long',NULL,NULL,NULL,'portable_json',NULL,0,0,1797800417000,'null',NULL,NULL,0,'leeway','2c984796-41c0-4e12-af08-28ef2fbe3ba7',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('a17c49da-5e4e-4bdd-86ad-afc4100cd281','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1797800418000,1797800418000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','545b40a7-51ee-4988-838a-bdafc3e21375',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('1d55275b-0bd6-438f-8d5b-49f0c9d0e00e','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1797800418000,1797800418000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ada:short',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','8876866c-2aef-4a65-96ae-76888836715b',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "workflow_status" VALUES('5d6e78ea-fbca-4f76-912a-6cb19a234497','ENQUEUED','solve',NULL,NULL,NULL,NULL,NULL,NULL,NULL,1797800418000,1797800418000,'1',NULL,NULL,NULL,0,'solves',NULL,NULL,NULL,NULL,NULL,0,'ben:long',NULL,NULL,NULL,'portable_json',NULL,0,0,NULL,'null',NULL,NULL,0,'leeway','c537ba10-c6f4-4275-a2c2-2587ba15234f',NULL,NULL,NULL,NULL,NULL);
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
COMMIT;
