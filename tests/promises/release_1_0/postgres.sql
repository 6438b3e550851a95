SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.notifications_function() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    payload text := NEW.destination_uuid || '::' || NEW.topic;
BEGIN
    PERFORM pg_notify('dbos_notifications_channel', payload);
    RETURN NEW;
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.milestone_results (
    solve_id text NOT NULL,
    "position" integer NOT NULL,
    milestone_id text NOT NULL,
    name text,
    deadline bigint NOT NULL,
    completion bigint NOT NULL,
    reserve bigint NOT NULL,
    work bigint NOT NULL,
    protection double precision NOT NULL,
    weight double precision NOT NULL,
    contribution double precision NOT NULL
);
CREATE TABLE public.projects (
    solve_id text NOT NULL,
    metadata text,
    document text NOT NULL
);
CREATE TABLE public.schedules (
    solve_id text NOT NULL,
    method text NOT NULL,
    weighting text NOT NULL,
    f double precision NOT NULL,
    makespan bigint NOT NULL,
    deadlines_met boolean NOT NULL,
    document text NOT NULL
);
CREATE TABLE public.solves (
    id text NOT NULL,
    owner text NOT NULL,
    name text,
    status text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    error text,
    progress text,
    cancel_requested boolean NOT NULL,
    crashes integer NOT NULL,
    request_id text,
    idempotency_key text,
    fingerprint text
);
CREATE TABLE public.tallies (
    status text NOT NULL,
    measure text NOT NULL,
    at_most double precision NOT NULL,
    count bigint NOT NULL,
    seconds double precision NOT NULL
);
CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    pid integer NOT NULL,
    alive_until double precision NOT NULL
);
INSERT INTO dbos.application_versions VALUES ('bc82c5c3-2904-4af6-98c6-27df1ef48eeb', '1', 1797800427846, 1797800427846, 'leeway');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.queues VALUES ('cb881c44-6a53-488a-b52c-402ffd083a4e', 'solves', NULL, 8, NULL, NULL, true, true, 0.25, 1797800427811, 1797800427810, 'leeway', NULL, 2, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', '{"namedArgs":{},"positionalArgs":["f1d5b8d3-3084-434c-b2c3-220f6dff870d"]}', 1797800428686);
INSERT INTO dbos.workflow_input VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', '{"namedArgs":{},"positionalArgs":["3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5"]}', 1797800428954);
INSERT INTO dbos.workflow_input VALUES ('3c4635c7-566f-4be2-8bcf-f7a8ac2d570a', '{"namedArgs":{},"positionalArgs":["3c4635c7-566f-4be2-8bcf-f7a8ac2d570a"]}', 1797800429012);
INSERT INTO dbos.workflow_input VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', '{"namedArgs":{},"positionalArgs":["0c1420ad-06c8-4a85-9a18-5cc7ed519a8a"]}', 1797800429073);
INSERT INTO dbos.workflow_input VALUES ('0267672d-2d5d-41d9-8600-8b867eb03974', '{"namedArgs":{},"positionalArgs":["0267672d-2d5d-41d9-8600-8b867eb03974"]}', 1797800429648);
INSERT INTO dbos.workflow_input VALUES ('84f38aa9-6aab-4441-a446-fd456b6fc71d', '{"namedArgs":{},"positionalArgs":["84f38aa9-6aab-4441-a446-fd456b6fc71d"]}', 1797800429681);
INSERT INTO dbos.workflow_input VALUES ('a4974dc5-887e-43fa-b165-7f038a14bc10', '{"namedArgs":{},"positionalArgs":["a4974dc5-887e-43fa-b165-7f038a14bc10"]}', 1797800429695);
INSERT INTO dbos.workflow_output VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 'null', NULL, 1797800428932);
INSERT INTO dbos.workflow_output VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', 'null', NULL, 1797800429000);
INSERT INTO dbos.workflow_output VALUES ('3c4635c7-566f-4be2-8bcf-f7a8ac2d570a', 'null', NULL, 1797800429064);
INSERT INTO dbos.workflow_output VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', 'null', NULL, 1797800429413);
INSERT INTO dbos.workflow_status VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '37b6bce38caf4f349b30981bc85da978', 1797800428683, 1797800428932, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1797800428704, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797800428932, 'null', NULL, NULL, false, 'leeway', 'd7fb9f8c-43a3-407e-8233-e8eb1f8353e5', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '37b6bce38caf4f349b30981bc85da978', 1797800428954, 1797800429000, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1797800428972, NULL, 0, 'ben:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797800429000, 'null', NULL, NULL, false, 'leeway', '1a2e8556-576f-48d8-912a-89231ff03a3d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('3c4635c7-566f-4be2-8bcf-f7a8ac2d570a', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '37b6bce38caf4f349b30981bc85da978', 1797800429011, 1797800429064, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1797800429028, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797800429064, 'null', NULL, NULL, false, 'leeway', 'e6d1f7e1-7b47-4c1a-98a4-b0c90d842077', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '37b6bce38caf4f349b30981bc85da978', 1797800429073, 1797800429413, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1797800429086, NULL, 0, 'ben:long', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797800429413, 'null', NULL, NULL, false, 'leeway', '960d9150-38f2-4ea4-8da0-6a9c71cad31a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('0267672d-2d5d-41d9-8600-8b867eb03974', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1797800429648, 1797800429648, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', '43c6dba4-6a25-4619-9d01-b0a989a84d8a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('84f38aa9-6aab-4441-a446-fd456b6fc71d', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1797800429680, 1797800429680, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', 'a4300a7e-8ab6-4720-bdc8-ed2ea7249590', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('a4974dc5-887e-43fa-b165-7f038a14bc10', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1797800429695, 1797800429695, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ben:long', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', 'a8563ab9-2650-49a1-8be1-6d52afc74d2c', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.milestone_results VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 0, 'dry', 'Stan surowy', 9, 9, 0, 8, 0, 3, 0);
INSERT INTO public.milestone_results VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 1, 'keys', NULL, 23, 17, 6, 6, 1, 1, 6);
INSERT INTO public.milestone_results VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', 0, 'shut', NULL, 4, 5, -1, 5, -0.2, 2, -2);
INSERT INTO public.projects VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', '{"order": 17}', '{"name": "Dom w Łodzi", "metadata": {"order": 17}, "calendar": {"start": "2027-04-26", "country": "PL", "holidays": ["2027-05-14"]}, "status_time": "2027-04-29", "resources": [{"id": "crew", "capacity": 2, "availability": [{"from": "2027-05-10", "to": "2027-05-11", "capacity": 1}], "name": "Murarze"}, {"id": "boss", "capacity": 0.5}], "activities": [{"id": "walls", "duration": 4, "demands": {"crew": 2, "boss": 0.25}, "name": "Ściany, \"parter\"", "actual_start": "2027-04-26", "remaining": 2}, {"id": "roof", "duration": 3, "demands": {"crew": 2}, "name": "=Dach", "optimistic": 2, "pessimistic": 6}, {"id": "power", "duration": 1, "demands": {"boss": 0.5}, "fixed_start": "2027-05-12"}, {"id": "floor", "duration": 5, "demands": {"crew": 1, "boss": 0.25}, "release": "2027-05-01", "metadata": {"cost": 1200}}], "precedences": [{"predecessor": "walls", "successor": "roof", "type": "FS", "lag": 1}, {"predecessor": "roof", "successor": "floor", "type": "SS", "lag": 2}], "milestones": [{"id": "dry", "deadline": "2027-05-09", "weight": 3, "activities": ["roof"], "name": "Stan surowy"}, {"id": "keys", "deadline": "2027-05-31", "weight": 1}], "options": {"simulations": 100, "max_schedules": 200}, "baseline": [{"id": "roof", "start": "2027-05-04"}]}');
INSERT INTO public.projects VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', NULL, '{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "post", "duration": 2, "demands": {"crew": 1}}, {"id": "gate", "duration": 3, "demands": {"crew": 1}}], "precedences": [{"predecessor": "post", "successor": "gate"}], "milestones": [{"id": "shut", "deadline": 4, "weight": 2}], "options": {"what_if": true}}');
INSERT INTO public.projects VALUES ('3c4635c7-566f-4be2-8bcf-f7a8ac2d570a', NULL, '{"resources": [{"id": "hoist", "capacity": 0, "availability": [{"from": 0, "to": 5, "capacity": 1}]}], "activities": [{"id": "a", "duration": 3, "demands": {"hoist": 1}}, {"id": "b", "duration": 3, "demands": {"hoist": 1}}], "options": {"method": "exact"}}');
INSERT INTO public.projects VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', NULL, '{"resources": [{"id": "a", "capacity": 12}, {"id": "b", "capacity": 12}, {"id": "c", "capacity": 12}], "activities": [{"id": 0, "duration": 7, "demands": {"a": 6, "b": 2, "c": 4}}, {"id": 1, "duration": 6, "demands": {"a": 5, "b": 5, "c": 5}}, {"id": 2, "duration": 23, "demands": {"a": 5, "b": 3, "c": 2}}, {"id": 3, "duration": 18, "demands": {"a": 2, "b": 5, "c": 5}}, {"id": 4, "duration": 22, "demands": {"a": 2, "b": 5, "c": 4}}, {"id": 5, "duration": 26, "demands": {"a": 3, "b": 6, "c": 2}}, {"id": 6, "duration": 13, "demands": {"a": 2, "b": 2, "c": 2}}, {"id": 7, "duration": 23, "demands": {"a": 6, "b": 2, "c": 5}}, {"id": 8, "duration": 24, "demands": {"a": 3, "b": 5, "c": 2}}, {"id": 9, "duration": 19, "demands": {"a": 3, "b": 5, "c": 5}}, {"id": 10, "duration": 20, "demands": {"a": 3, "b": 4, "c": 3}}, {"id": 11, "duration": 24, "demands": {"a": 3, "b": 5, "c": 4}}, {"id": 12, "duration": 3, "demands": {"a": 5, "b": 6, "c": 2}}, {"id": 13, "duration": 8, "demands": {"a": 4, "b": 2, "c": 4}}, {"id": 14, "duration": 26, "demands": {"a": 6, "b": 5, "c": 6}}, {"id": 15, "duration": 29, "demands": {"a": 3, "b": 4, "c": 4}}, {"id": 16, "duration": 21, "demands": {"a": 5, "b": 6, "c": 5}}, {"id": 17, "duration": 21, "demands": {"a": 2, "b": 5, "c": 3}}], "options": {"method": "exact", "time_limit": 300}}');
INSERT INTO public.projects VALUES ('0267672d-2d5d-41d9-8600-8b867eb03974', NULL, '{"activities": [{"id": "left", "duration": 3}, {"id": "right", "duration": 3}, {"id": "short", "duration": 1}]}');
INSERT INTO public.projects VALUES ('84f38aa9-6aab-4441-a446-fd456b6fc71d', NULL, '{"calendar": {"start": "2027-01-05T10:00", "unit": "hour", "workdays": ["tue", "wed", 4, "fri", "sat"], "hours": ["08:00-12:00", "13:00-17:00"], "holidays": ["2027-01-06"]}, "resources": [{"id": "press", "capacity": 1, "availability": [{"from": "2027-01-07T10:30", "to": "2027-01-07T12:00", "capacity": 0}]}], "activities": [{"id": "set", "duration": 3, "demands": {"press": 1}}, {"id": "print", "duration": 9, "demands": {"press": 1}}, {"id": "proof", "duration": 2, "demands": {"press": 1}, "release": "2027-01-05T14:20"}, {"id": "dry", "duration": 6}], "precedences": [{"predecessor": "set", "successor": "print"}, {"predecessor": "print", "successor": "dry", "type": "FF", "lag": 4}], "milestones": [{"id": "ship", "deadline": "2027-01-09T15:30", "weight": 1}], "options": {"method": "priority"}}');
INSERT INTO public.projects VALUES ('a4974dc5-887e-43fa-b165-7f038a14bc10', NULL, '{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "a", "duration": 3, "demands": {"crew": 1}}, {"id": "b", "duration": 2, "demands": {"crew": 1}}], "milestones": [{"id": "first", "deadline": 3, "weight": 1, "activities": ["a"]}, {"id": "second", "deadline": 3, "weight": 1, "activities": ["b"]}], "options": {"method": "insertion", "time_limit": 60}}');
INSERT INTO public.schedules VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 'optimize', 'given', 6, 17, true, '{"F":6,"makespan":17,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","name":"Ściany, \"parter\"","start":0,"finish":5,"start_at":"2027-04-26","finish_at":"2027-04-30","slack":0,"critical":true},{"id":"roof","name":"=Dach","start":6,"finish":9,"start_at":"2027-05-05","finish_at":"2027-05-07","slack":0,"critical":true},{"id":"power","start":11,"finish":12,"start_at":"2027-05-12","finish_at":"2027-05-12","slack":0,"critical":true},{"id":"floor","metadata":{"cost":1200},"start":12,"finish":17,"start_at":"2027-05-13","finish_at":"2027-05-20","slack":6,"critical":true}],"milestones":[{"id":"dry","name":"Stan surowy","deadline":9,"completion":9,"deadline_at":"2027-05-07","completion_at":"2027-05-07","reserve":0,"work":8,"protection":0.0,"weight":3,"contribution":0,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"actual_start"},{"id":"roof","start":6,"finish":9,"held_by":"link"}],"risk":{"on_time":0.41,"p50":15,"p80":15,"p95":16,"p50_at":"2027-05-18","p80_at":"2027-05-18","p95_at":"2027-05-19","runs":100}},{"id":"keys","deadline":23,"completion":17,"deadline_at":"2027-05-31","completion_at":"2027-05-20","reserve":6,"work":6,"protection":1.0,"weight":1,"contribution":6,"critical_chain":[{"id":"power","start":11,"finish":12,"held_by":"fixed_start"},{"id":"floor","start":12,"finish":17,"held_by":"resource","resource":"boss"}],"risk":{"on_time":1.0,"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100}}],"resources":[{"id":"crew","name":"Murarze","peak":2,"mean":1.2352941176470589,"utilization":0.65625},{"id":"boss","peak":0.5,"mean":0.17647058823529413,"utilization":0.35294117647058826}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":6,"makespan":17,"lateness":0},"moved":[{"id":"roof","baseline_start":5,"start":6,"shift":1}],"stats":{"seconds":0.008447,"schedules":4,"stopped_by":"optimal"}}');
INSERT INTO public.schedules VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', 'optimize', 'given', -2, 5, false, '{"F":-2,"makespan":5,"deadlines_met":false,"lateness":2,"weighting":"given","activities":[{"id":"post","start":0,"finish":2,"slack":0,"critical":true},{"id":"gate","start":2,"finish":5,"slack":0,"critical":true}],"milestones":[{"id":"shut","deadline":4,"completion":5,"reserve":-1,"work":5,"protection":-0.2,"weight":2,"contribution":-2,"critical_chain":[{"id":"post","start":0,"finish":2,"held_by":"project_start"},{"id":"gate","start":2,"finish":5,"held_by":"link"}],"missed":{"proved":true,"cause":"links","earliest_completion":5,"activities":["post","gate"],"detail":"Unavoidable: \"post\" and \"gate\" can''t be done in time, whatever else waits. It can''t be complete before 5."}}],"resources":[{"id":"crew","peak":1,"mean":1.0,"utilization":1.0}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":-2,"makespan":5,"lateness":2},"what_if":[],"stats":{"seconds":0.003288,"schedules":3,"stopped_by":"optimal"}}');
INSERT INTO public.schedules VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', 'exact', 'protection', 0, 130, true, '{"F":0,"makespan":130,"deadlines_met":true,"lateness":0,"weighting":"protection","activities":[{"id":"0","start":75,"finish":82,"slack":1,"critical":false},{"id":"1","start":120,"finish":126,"slack":1,"critical":false},{"id":"2","start":26,"finish":49,"slack":1,"critical":false},{"id":"3","start":91,"finish":109,"slack":0,"critical":true},{"id":"4","start":26,"finish":48,"slack":0,"critical":true},{"id":"5","start":0,"finish":26,"slack":0,"critical":true},{"id":"6","start":49,"finish":62,"slack":10,"critical":false},{"id":"7","start":0,"finish":23,"slack":3,"critical":false},{"id":"8","start":75,"finish":99,"slack":1,"critical":false},{"id":"9","start":72,"finish":91,"slack":0,"critical":true},{"id":"10","start":29,"finish":49,"slack":1,"critical":false},{"id":"11","start":48,"finish":72,"slack":0,"critical":true},{"id":"12","start":126,"finish":129,"slack":1,"critical":false},{"id":"13","start":82,"finish":90,"slack":1,"critical":false},{"id":"14","start":49,"finish":75,"slack":1,"critical":false},{"id":"15","start":0,"finish":29,"slack":1,"critical":false},{"id":"16","start":99,"finish":120,"slack":1,"critical":false},{"id":"17","start":109,"finish":130,"slack":0,"critical":true}],"milestones":[],"resources":[{"id":"a","peak":12,"mean":9.284615384615385,"utilization":0.7737179487179487},{"id":"b","peak":12,"mean":11.284615384615385,"utilization":0.9403846153846154},{"id":"c","peak":12,"mean":9.63076923076923,"utilization":0.8025641025641026}],"critical_chain":[{"id":"5","start":0,"finish":26,"held_by":"project_start"},{"id":"4","start":26,"finish":48,"held_by":"resource","resource":"b"},{"id":"11","start":48,"finish":72,"held_by":"resource","resource":"c"},{"id":"9","start":72,"finish":91,"held_by":"resource","resource":"c"},{"id":"3","start":91,"finish":109,"held_by":"resource","resource":"b"},{"id":"17","start":109,"finish":130,"held_by":"resource","resource":"c"}],"warnings":[],"method":"exact","optimal":false,"bounds":{"F":0,"makespan":123,"lateness":0},"stats":{"seconds":0.302218,"schedules":33552,"stopped_by":"cancelled"}}');
INSERT INTO public.solves VALUES ('f1d5b8d3-3084-434c-b2c3-220f6dff870d', 'ada', 'Dom w Łodzi', 'succeeded', '2026-12-20 21:00:28.67606+00', '2026-12-20 21:00:28.732866+00', '2026-12-20 21:00:28.910883+00', NULL, NULL, false, 0, '9e74937839f14c09a995d5a4c5fc8f96', 'order-17', '45f89a1459da8bb53dbabb59d60c9ba90112564bf92a0b843a4c1e15a72437d5');
INSERT INTO public.solves VALUES ('3efa95bd-83f4-49bd-9fc9-dfb92ebfaeb5', 'ben', NULL, 'succeeded', '2026-12-20 21:00:28.952291+00', '2026-12-20 21:00:28.985232+00', '2026-12-20 21:00:28.991479+00', NULL, NULL, false, 0, '514f8f1f88764c97a6a0eb0b1162b3a4', 'order-17', 'b9a5cf699a40527995437d7737a44d51331466f8684023bab28c409feba469bd');
INSERT INTO public.solves VALUES ('3c4635c7-566f-4be2-8bcf-f7a8ac2d570a', 'ada', NULL, 'failed', '2026-12-20 21:00:29.00954+00', '2026-12-20 21:00:29.03751+00', '2026-12-20 21:00:29.054793+00', 'It is proved that no schedule keeps every fixed start and resource window. In the best attempt: Activity "b" fits no window: from 0 on, there is never enough of "hoist" free for its duration of 3.', NULL, false, 0, 'ba11b2ccb0a84a1ab5f9ba07fbfe2466', NULL, NULL);
INSERT INTO public.solves VALUES ('0c1420ad-06c8-4a85-9a18-5cc7ed519a8a', 'ben', NULL, 'cancelled', '2026-12-20 21:00:29.071243+00', '2026-12-20 21:00:29.099295+00', '2026-12-20 21:00:29.408155+00', NULL, NULL, true, 0, '986433f13c924594baf5fa1dda5e7fb4', NULL, NULL);
INSERT INTO public.solves VALUES ('0267672d-2d5d-41d9-8600-8b867eb03974', 'ada', NULL, 'cancelled', '2026-12-20 21:00:29.646725+00', NULL, '2026-12-20 21:00:29.659921+00', NULL, NULL, true, 0, 'db7dd41c2c314e7181570786e88f698d', NULL, NULL);
INSERT INTO public.solves VALUES ('84f38aa9-6aab-4441-a446-fd456b6fc71d', 'ada', NULL, 'queued', '2026-12-20 21:00:29.678915+00', NULL, NULL, NULL, NULL, false, 0, '7b81f78090fc466ea763129841b22655', 'order-18', 'ab8847fa20f2c79f9915a19b17d26efcdcb8feabde44e471fda1a4c970056f3d');
INSERT INTO public.solves VALUES ('a4974dc5-887e-43fa-b165-7f038a14bc10', 'ben', NULL, 'queued', '2026-12-20 21:00:29.69306+00', NULL, NULL, NULL, NULL, false, 0, 'dc2bdeab27fb4797b73ded4c24a1a19b', NULL, NULL);
INSERT INTO public.tallies VALUES ('succeeded', 'wait', 0.1, 1, 0.056806);
INSERT INTO public.tallies VALUES ('succeeded', 'solve', 0.25, 1, 0.178017);
INSERT INTO public.tallies VALUES ('succeeded', 'wait', 0.05, 1, 0.032941);
INSERT INTO public.tallies VALUES ('succeeded', 'solve', 0.01, 1, 0.006247);
INSERT INTO public.tallies VALUES ('failed', 'wait', 0.05, 1, 0.02797);
INSERT INTO public.tallies VALUES ('failed', 'solve', 0.05, 1, 0.017283);
INSERT INTO public.tallies VALUES ('cancelled', 'solve', 0.5, 1, 0.30886);
INSERT INTO public.tallies VALUES ('cancelled', 'wait', 0.05, 2, 0.041248);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.milestone_results
    ADD CONSTRAINT milestone_results_pkey PRIMARY KEY (solve_id, "position");
ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_pkey PRIMARY KEY (solve_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (solve_id);
ALTER TABLE ONLY public.solves
    ADD CONSTRAINT solves_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (status, measure, at_most);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_solves_finished_at ON public.solves USING btree (finished_at);
CREATE INDEX ix_solves_owner_created_at_id ON public.solves USING btree (owner, created_at, id);
CREATE UNIQUE INDEX ix_solves_owner_idempotency_key ON public.solves USING btree (owner, idempotency_key);
CREATE INDEX ix_solves_status_owner_created_at_id ON public.solves USING btree (status, owner, created_at, id);
CREATE TRIGGER dbos_notifications_trigger AFTER INSERT ON dbos.notifications FOR EACH ROW EXECUTE FUNCTION dbos.notifications_function();
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.milestone_results
    ADD CONSTRAINT milestone_results_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
