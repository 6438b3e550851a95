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
CREATE TABLE public.callbacks (
    solve_id text NOT NULL,
    receiver text NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    due_at double precision,
    error text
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
    fingerprint text,
    parent_id text,
    callback_url text,
    request_size bigint DEFAULT '0'::bigint NOT NULL,
    reply_size bigint DEFAULT '0'::bigint NOT NULL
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
INSERT INTO dbos.application_versions VALUES ('83b9476b-a30d-4739-a94a-acf9b0ddff35', '1', 1798176469004, 1798176469004, 'leeway');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.queues VALUES ('0c4dea60-8d70-463e-a07e-84b38c9ed84d', 'solves', NULL, 8, NULL, NULL, true, true, 0.25, 1798176468958, 1798176468952, 'leeway', NULL, 2, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', '{"namedArgs":{},"positionalArgs":["2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9"]}', 1798176470409);
INSERT INTO dbos.workflow_input VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', '{"namedArgs":{},"positionalArgs":["d90a7c4b-ade6-405f-9923-4aa55b19482f"]}', 1798176470705);
INSERT INTO dbos.workflow_input VALUES ('98d24431-8809-4a3a-a270-abcd9367ae4a', '{"namedArgs":{},"positionalArgs":["98d24431-8809-4a3a-a270-abcd9367ae4a"]}', 1798176470752);
INSERT INTO dbos.workflow_input VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', '{"namedArgs":{},"positionalArgs":["a70ff4d1-d288-4184-8a5c-3f5bb96ffad7"]}', 1798176470860);
INSERT INTO dbos.workflow_input VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', '{"namedArgs":{},"positionalArgs":["8fd14db3-1722-4b27-95f2-3d1e2c3c7446"]}', 1798176471135);
INSERT INTO dbos.workflow_input VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', '{"namedArgs":{},"positionalArgs":["ca192925-b3c3-4911-b629-051150bfb7b9"]}', 1798176471334);
INSERT INTO dbos.workflow_input VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', '{"namedArgs":{},"positionalArgs":["4410bb9d-3985-4bb8-9972-76a6842221f3"]}', 1798176471430);
INSERT INTO dbos.workflow_input VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', '{"namedArgs":{},"positionalArgs":["6300eac9-5cef-4ef0-a11e-da069db269ad"]}', 1798176471572);
INSERT INTO dbos.workflow_input VALUES ('fe0f1c8a-0c98-409c-9dfd-95258da77b22', '{"namedArgs":{},"positionalArgs":["fe0f1c8a-0c98-409c-9dfd-95258da77b22"]}', 1798176471953);
INSERT INTO dbos.workflow_input VALUES ('7729a320-32e5-4449-a33f-c7d74eec05cf', '{"namedArgs":{},"positionalArgs":["7729a320-32e5-4449-a33f-c7d74eec05cf"]}', 1798176471997);
INSERT INTO dbos.workflow_input VALUES ('66014351-7598-40ea-ae77-042441387a01', '{"namedArgs":{},"positionalArgs":["66014351-7598-40ea-ae77-042441387a01"]}', 1798176472009);
INSERT INTO dbos.workflow_input VALUES ('8a51dc02-3fd4-40aa-82ca-f7a175be26e1', '{"namedArgs":{},"positionalArgs":["8a51dc02-3fd4-40aa-82ca-f7a175be26e1"]}', 1798176472030);
INSERT INTO dbos.workflow_output VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 'null', NULL, 1798176470697);
INSERT INTO dbos.workflow_output VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', 'null', NULL, 1798176470740);
INSERT INTO dbos.workflow_output VALUES ('98d24431-8809-4a3a-a270-abcd9367ae4a', 'null', NULL, 1798176470846);
INSERT INTO dbos.workflow_output VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', 'null', NULL, 1798176471115);
INSERT INTO dbos.workflow_output VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 'null', NULL, 1798176471207);
INSERT INTO dbos.workflow_output VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', 'null', NULL, 1798176471409);
INSERT INTO dbos.workflow_output VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 'null', NULL, 1798176471495);
INSERT INTO dbos.workflow_output VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 'null', NULL, 1798176471616);
INSERT INTO dbos.workflow_status VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176470406, 1798176470697, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176470428, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176470697, 'null', NULL, NULL, false, 'leeway', 'a012f166-2d9a-4b4e-90c9-6da8597eeebd', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176470705, 1798176470740, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176470715, NULL, 0, 'ben:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176470740, 'null', NULL, NULL, false, 'leeway', '779c2ad6-c99a-42c8-9b05-d6bc859e3182', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('98d24431-8809-4a3a-a270-abcd9367ae4a', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176470751, 1798176470846, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176470762, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176470846, 'null', NULL, NULL, false, 'leeway', '9695fc7d-abfd-44be-a318-426d7b30abee', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176470859, 1798176471115, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176470870, NULL, 0, 'ben:long', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176471115, 'null', NULL, NULL, false, 'leeway', '57244ab7-3875-47a5-8615-96411bec6aa7', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176471134, 1798176471207, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176471144, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176471207, 'null', NULL, NULL, false, 'leeway', '70819b74-96d5-4bb6-aba6-1ecebf6a2222', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176471333, 1798176471409, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176471342, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176471409, 'null', NULL, NULL, false, 'leeway', '1b5e2019-de60-4459-9f3b-0ea46707d350', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176471429, 1798176471495, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176471443, NULL, 0, 'ben:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176471495, 'null', NULL, NULL, false, 'leeway', '10095ae5-67e8-42ac-b1cf-d832993c7eaa', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 'SUCCESS', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, '08a9e4687abd4185a94fbf163be98ee6', 1798176471572, 1798176471616, '1', NULL, NULL, NULL, 1, 'solves', NULL, NULL, NULL, 1798176471584, NULL, 0, 'ben:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798176471616, 'null', NULL, NULL, false, 'leeway', 'ac3576b5-d78e-4211-ae26-1d40c415312d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('fe0f1c8a-0c98-409c-9dfd-95258da77b22', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798176471953, 1798176471953, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', '9c69ef1a-e13b-4de1-b4a2-114a04523239', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('7729a320-32e5-4449-a33f-c7d74eec05cf', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798176471997, 1798176471997, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ada:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', 'ad655738-3ea1-4a02-ba7e-5c0d433bafc2', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('66014351-7598-40ea-ae77-042441387a01', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798176472009, 1798176472009, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ben:long', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', 'c6aa72ed-f688-4701-9730-b0ca81bbc8ac', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('8a51dc02-3fd4-40aa-82ca-f7a175be26e1', 'ENQUEUED', 'solve', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798176472029, 1798176472029, '1', NULL, NULL, NULL, 0, 'solves', NULL, NULL, NULL, NULL, NULL, 0, 'ben:short', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'leeway', 'db62e7c0-74da-4fba-bccd-3485d3452716', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.callbacks VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 'ada receiver.test', 'delivered', 1, NULL, NULL);
INSERT INTO public.callbacks VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 'ben receiver.test', 'failed', 1, NULL, 'The receiver answered 410.');
INSERT INTO public.callbacks VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 'ben receiver.test', 'pending', 1, 0, 'The receiver answered 503.');
INSERT INTO public.callbacks VALUES ('fe0f1c8a-0c98-409c-9dfd-95258da77b22', 'ada receiver.test', 'pending', 0, 0, NULL);
INSERT INTO public.milestone_results VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 0, 'dry', 'Stan surowy', 9, 9, 0, 8, 0, 3, 0);
INSERT INTO public.milestone_results VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 1, 'keys', NULL, 23, 17, 6, 6, 1, 1, 6);
INSERT INTO public.milestone_results VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', 0, 'shut', NULL, 4, 5, -1, 5, -0.2, 2, -2);
INSERT INTO public.milestone_results VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 0, 'open', NULL, 14, 10, 4, 10, 0.4, 2, 8);
INSERT INTO public.milestone_results VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', 0, 'open', NULL, 14, 11, 3, 11, 0.2727272727272727, 2, 6);
INSERT INTO public.milestone_results VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 0, 'base', NULL, 14, 9, 5, 8, 0.625, 2, 10);
INSERT INTO public.milestone_results VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 1, 'open', NULL, 41, 30, 11, 19, 0.5789473684210527, 1, 11);
INSERT INTO public.milestone_results VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 0, 'keys', NULL, 10, 8, 2, 10, 0.2, 1, 2);
INSERT INTO public.projects VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', '{"order": 17}', '{"name": "Dom w Łodzi", "metadata": {"order": 17}, "calendar": {"start": "2027-04-26", "country": "PL", "holidays": ["2027-05-14"]}, "status_time": "2027-04-29", "resources": [{"id": "crew", "capacity": 2, "availability": [{"from": "2027-05-10", "to": "2027-05-11", "capacity": 1}], "name": "Murarze"}, {"id": "boss", "capacity": 0.5}], "activities": [{"id": "walls", "duration": 4, "demands": {"crew": 2, "boss": 0.25}, "name": "Ściany, \"parter\"", "actual_start": "2027-04-26", "remaining": 2}, {"id": "roof", "duration": 3, "demands": {"crew": 2}, "name": "=Dach", "optimistic": 2, "pessimistic": 6}, {"id": "power", "duration": 1, "demands": {"boss": 0.5}, "fixed_start": "2027-05-12"}, {"id": "floor", "duration": 5, "demands": {"crew": 1, "boss": 0.25}, "release": "2027-05-01", "metadata": {"cost": 1200}}], "precedences": [{"predecessor": "walls", "successor": "roof", "type": "FS", "lag": 1}, {"predecessor": "roof", "successor": "floor", "type": "SS", "lag": 2}], "milestones": [{"id": "dry", "deadline": "2027-05-09", "weight": 3, "activities": ["roof"], "name": "Stan surowy"}, {"id": "keys", "deadline": "2027-05-31", "weight": 1}], "options": {"simulations": 100, "max_schedules": 200}, "baseline": [{"id": "roof", "start": "2027-05-04"}]}');
INSERT INTO public.projects VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', NULL, '{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "post", "duration": 2, "demands": {"crew": 1}}, {"id": "gate", "duration": 3, "demands": {"crew": 1}}], "precedences": [{"predecessor": "post", "successor": "gate"}], "milestones": [{"id": "shut", "deadline": 4, "weight": 2}], "options": {"method": "priority"}}');
INSERT INTO public.projects VALUES ('98d24431-8809-4a3a-a270-abcd9367ae4a', NULL, '{"resources": [{"id": "hoist", "capacity": 0, "availability": [{"from": 0, "to": 5, "capacity": 1}]}], "activities": [{"id": "a", "duration": 3, "demands": {"hoist": 1}}, {"id": "b", "duration": 3, "demands": {"hoist": 1}}], "options": {"method": "exact"}}');
INSERT INTO public.projects VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', NULL, '{"resources": [{"id": "a", "capacity": 12}, {"id": "b", "capacity": 12}, {"id": "c", "capacity": 12}], "activities": [{"id": 0, "duration": 7, "demands": {"a": 6, "b": 2, "c": 4}}, {"id": 1, "duration": 6, "demands": {"a": 5, "b": 5, "c": 5}}, {"id": 2, "duration": 23, "demands": {"a": 5, "b": 3, "c": 2}}, {"id": 3, "duration": 18, "demands": {"a": 2, "b": 5, "c": 5}}, {"id": 4, "duration": 22, "demands": {"a": 2, "b": 5, "c": 4}}, {"id": 5, "duration": 26, "demands": {"a": 3, "b": 6, "c": 2}}, {"id": 6, "duration": 13, "demands": {"a": 2, "b": 2, "c": 2}}, {"id": 7, "duration": 23, "demands": {"a": 6, "b": 2, "c": 5}}, {"id": 8, "duration": 24, "demands": {"a": 3, "b": 5, "c": 2}}, {"id": 9, "duration": 19, "demands": {"a": 3, "b": 5, "c": 5}}, {"id": 10, "duration": 20, "demands": {"a": 3, "b": 4, "c": 3}}, {"id": 11, "duration": 24, "demands": {"a": 3, "b": 5, "c": 4}}, {"id": 12, "duration": 3, "demands": {"a": 5, "b": 6, "c": 2}}, {"id": 13, "duration": 8, "demands": {"a": 4, "b": 2, "c": 4}}, {"id": 14, "duration": 26, "demands": {"a": 6, "b": 5, "c": 6}}, {"id": 15, "duration": 29, "demands": {"a": 3, "b": 4, "c": 4}}, {"id": 16, "duration": 21, "demands": {"a": 5, "b": 6, "c": 5}}, {"id": 17, "duration": 21, "demands": {"a": 2, "b": 5, "c": 3}}], "options": {"method": "exact", "time_limit": 300}}');
INSERT INTO public.projects VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', NULL, '{"resources": [{"id": "ada", "capacity": 1, "skills": ["welding"], "leave": [{"from": 0, "to": 3}]}, {"id": "ben", "capacity": 1, "skills": ["welding", "rigging"]}, {"id": "gang", "capacity": 3, "skills": ["digging"]}, {"id": "hire", "capacity": 900, "renewable": false}], "activities": [{"id": "weld", "duration": 2, "skills": {"welding": 1}}, {"id": "dig", "modes": [{"id": "digger", "duration": 2, "skills": {"digging": 1}, "demands": {"hire": 200}}, {"id": "hand", "duration": 6, "skills": {"digging": 3}}]}, {"id": "fit", "duration": 2, "skills": {"welding": 1, "rigging": 1}, "demands": {"hire": 50.5}}, {"id": "lift", "modes": [{"id": "whole", "duration": 1, "skills": {"rigging": 1}, "demands": {"hire": 700}}, {"id": "pieces", "duration": 4, "skills": {"rigging": 1}, "demands": {"hire": 240}}]}], "precedences": [{"predecessor": "weld", "successor": "dig"}, {"predecessor": "dig", "successor": "fit"}, {"predecessor": "fit", "successor": "lift"}], "milestones": [{"id": "open", "deadline": 14, "weight": 2}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO public.projects VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', NULL, '{"resources":[{"id":"ada","capacity":1,"skills":["welding"],"leave":[{"from":0,"to":3}]},{"id":"ben","capacity":1,"skills":["welding","rigging"]},{"id":"gang","capacity":3,"skills":["digging"]},{"id":"hire","capacity":900,"renewable":false}],"activities":[{"id":"weld","duration":2,"skills":{"welding":1},"actual_start":0,"remaining":2},{"id":"dig","modes":[{"id":"digger","duration":2,"skills":{"digging":1},"demands":{"hire":200}},{"id":"hand","duration":6,"skills":{"digging":3}}]},{"id":"fit","duration":2,"skills":{"welding":1,"rigging":1},"demands":{"hire":50.5}},{"id":"lift","modes":[{"id":"whole","duration":1,"skills":{"rigging":1},"demands":{"hire":700}},{"id":"pieces","duration":4,"skills":{"rigging":1},"demands":{"hire":240}}]}],"precedences":[{"predecessor":"weld","successor":"dig"},{"predecessor":"dig","successor":"fit"},{"predecessor":"fit","successor":"lift"}],"milestones":[{"id":"open","deadline":14,"weight":2}],"options":{"method":"priority"},"status_time":1,"baseline":[{"id":"weld","start":0,"assigned":{"welding":["ben"]}},{"id":"dig","start":2,"mode":"digger","assigned":{"digging":["gang"]}},{"id":"fit","start":4,"assigned":{"rigging":["ben"],"welding":["ada"]}},{"id":"lift","start":6,"mode":"pieces","assigned":{"rigging":["ben"]}}]}');
INSERT INTO public.projects VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', NULL, '{"calendar": {"start": "2027-05-03", "holidays": ["2027-05-06"], "exceptions": [{"from": "2027-05-22", "hours": ["09:00-17:00"]}, {"from": "2027-05-25", "to": "2027-05-26", "hours": []}]}, "calendars": [{"id": "six days", "workdays": [1, 2, 3, 4, 5, 6]}, {"id": "four days", "workdays": ["mon", "tue", "wed", "thu"], "holidays": ["2027-06-08"]}], "resources": [{"id": "mason", "capacity": 1, "calendar": "six days"}, {"id": "wirer", "capacity": 1, "calendar": "four days"}, {"id": "joiner", "capacity": 1, "leave": [{"from": "2027-05-17", "to": "2027-05-19"}]}], "activities": [{"id": "slab", "duration": 5, "demands": {"mason": 1}}, {"id": "cure", "duration": 4, "calendar": "elapsed"}, {"id": "frame", "duration": 6, "demands": {"joiner": 1}}, {"id": "wire", "duration": 5, "demands": {"wirer": 1}}, {"id": "plinth", "duration": 3, "demands": {"mason": 1}}, {"id": "kiln", "duration": 2, "demands": {"mason": 1, "wirer": 1}}, {"id": "sweep", "duration": 2, "calendar": "four days"}], "precedences": [{"predecessor": "slab", "successor": "cure"}, {"predecessor": "cure", "successor": "frame"}, {"predecessor": "frame", "successor": "wire"}, {"predecessor": "slab", "successor": "plinth", "lag": 3, "lag_calendar": "elapsed"}, {"predecessor": "wire", "successor": "kiln"}, {"predecessor": "plinth", "successor": "kiln"}, {"predecessor": "kiln", "successor": "sweep", "lag": 2, "lag_calendar": "six days"}], "milestones": [{"id": "base", "deadline": "2027-05-21", "weight": 2, "activities": ["plinth"]}, {"id": "open", "deadline": "2027-06-30", "weight": 1}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO public.projects VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', NULL, '{"calendar": {"start": "2027-03-01"}, "groups": [{"id": "house", "name": "House"}, {"id": "shell", "name": "Shell", "parent": "house"}, {"id": "finish", "name": "Finish", "parent": "house"}], "activities": [{"id": "walls", "duration": 5, "group": "shell", "priority": 2}, {"id": "ready", "duration": 0, "start_milestone": true, "group": "finish"}, {"id": "order", "duration": 2, "as_late_as_possible": true, "group": "finish"}, {"id": "paint", "duration": 3, "group": "finish"}, {"id": "guard", "duration": 1, "spanning": true, "group": "house"}], "precedences": [{"predecessor": "walls", "successor": "ready"}, {"predecessor": "ready", "successor": "paint"}, {"predecessor": "order", "successor": "paint"}, {"predecessor": "walls", "successor": "guard", "type": "SS", "lag": 1}, {"predecessor": "paint", "successor": "guard", "type": "FF"}], "milestones": [{"id": "keys", "deadline": "2027-03-12", "weight": 1, "activities": ["paint"]}], "options": {"method": "priority"}, "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO public.projects VALUES ('fe0f1c8a-0c98-409c-9dfd-95258da77b22', NULL, '{"activities": [{"id": "left", "duration": 3}, {"id": "right", "duration": 3}, {"id": "short", "duration": 1}], "callback_url": "http://receiver.test/ended?team=north"}');
INSERT INTO public.projects VALUES ('7729a320-32e5-4449-a33f-c7d74eec05cf', NULL, '{"calendar": {"start": "2027-01-05T10:00", "unit": "hour", "workdays": ["tue", "wed", 4, "fri", "sat"], "hours": ["08:00-12:00", "13:00-17:00"], "holidays": ["2027-01-06"]}, "resources": [{"id": "press", "capacity": 1, "availability": [{"from": "2027-01-07T10:30", "to": "2027-01-07T12:00", "capacity": 0}]}], "activities": [{"id": "set", "duration": 3, "demands": {"press": 1}}, {"id": "print", "duration": 9, "demands": {"press": 1}}, {"id": "proof", "duration": 2, "demands": {"press": 1}, "release": "2027-01-05T14:20"}, {"id": "dry", "duration": 6}], "precedences": [{"predecessor": "set", "successor": "print"}, {"predecessor": "print", "successor": "dry", "type": "FF", "lag": 4}], "milestones": [{"id": "ship", "deadline": "2027-01-09T15:30", "weight": 1}], "options": {"method": "priority"}}');
INSERT INTO public.projects VALUES ('66014351-7598-40ea-ae77-042441387a01', NULL, '{"resources": [{"id": "crew", "capacity": 1}], "activities": [{"id": "a", "duration": 3, "demands": {"crew": 1}}, {"id": "b", "duration": 2, "demands": {"crew": 1}}], "milestones": [{"id": "first", "deadline": 3, "weight": 1, "activities": ["a"]}, {"id": "second", "deadline": 3, "weight": 1, "activities": ["b"]}], "options": {"method": "insertion", "time_limit": 60}}');
INSERT INTO public.projects VALUES ('8a51dc02-3fd4-40aa-82ca-f7a175be26e1', NULL, '{"calendar":{"start":"2027-05-03","holidays":["2027-05-06"],"exceptions":[{"from":"2027-05-22","hours":["09:00-17:00"]},{"from":"2027-05-25","to":"2027-05-26","hours":[]}]},"calendars":[{"id":"six days","workdays":[1,2,3,4,5,6]},{"id":"four days","workdays":["mon","tue","wed","thu"],"holidays":["2027-06-08"]}],"resources":[{"id":"mason","capacity":1,"calendar":"six days"},{"id":"wirer","capacity":1,"calendar":"four days"},{"id":"joiner","capacity":1,"leave":[{"from":"2027-05-17","to":"2027-05-19"}]}],"activities":[{"id":"slab","duration":5,"demands":{"mason":1}},{"id":"cure","duration":4,"calendar":"elapsed"},{"id":"frame","duration":7,"demands":{"joiner":1}},{"id":"wire","duration":5,"demands":{"wirer":1}},{"id":"plinth","duration":3,"demands":{"mason":1}},{"id":"kiln","duration":2,"demands":{"mason":1,"wirer":1}},{"id":"sweep","duration":2,"calendar":"four days"}],"precedences":[{"predecessor":"slab","successor":"cure"},{"predecessor":"cure","successor":"frame"},{"predecessor":"frame","successor":"wire"},{"predecessor":"slab","successor":"plinth","lag":3,"lag_calendar":"elapsed"},{"predecessor":"wire","successor":"kiln"},{"predecessor":"plinth","successor":"kiln"},{"predecessor":"kiln","successor":"sweep","lag":2,"lag_calendar":"six days"}],"milestones":[{"id":"base","deadline":"2027-05-21","weight":2,"activities":["plinth"]},{"id":"open","deadline":"2027-06-30","weight":1}],"options":{"method":"priority"},"callback_url":"http://receiver.test/ended?team=north","baseline":[{"id":"slab","start":"2027-05-03"},{"id":"cure","start":"2027-05-09"},{"id":"frame","start":"2027-05-13"},{"id":"wire","start":"2027-05-27"},{"id":"plinth","start":"2027-05-12"},{"id":"kiln","start":"2027-06-07"},{"id":"sweep","start":"2027-06-14"}]}');
INSERT INTO public.schedules VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 'optimize', 'given', 6, 17, true, '{"F":6,"makespan":17,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","name":"Ściany, \"parter\"","start":0,"finish":5,"start_at":"2027-04-26","finish_at":"2027-04-30","slack":0,"critical":true,"criticality":0.41},{"id":"roof","name":"=Dach","start":6,"finish":9,"start_at":"2027-05-05","finish_at":"2027-05-07","slack":0,"critical":true,"criticality":1.0},{"id":"power","start":11,"finish":12,"start_at":"2027-05-12","finish_at":"2027-05-12","slack":0,"critical":true,"criticality":0.41},{"id":"floor","metadata":{"cost":1200},"start":12,"finish":17,"start_at":"2027-05-13","finish_at":"2027-05-20","slack":6,"critical":true,"criticality":1.0}],"milestones":[{"id":"dry","name":"Stan surowy","deadline":9,"completion":9,"deadline_at":"2027-05-07","completion_at":"2027-05-07","reserve":0,"work":8,"protection":0.0,"weight":3,"contribution":0,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"actual_start"},{"id":"roof","start":6,"finish":9,"held_by":"link"}],"risk":{"p50":15,"p80":15,"p95":16,"p50_at":"2027-05-18","p80_at":"2027-05-18","p95_at":"2027-05-19","runs":100,"on_time":0.41}},{"id":"keys","deadline":23,"completion":17,"deadline_at":"2027-05-31","completion_at":"2027-05-20","reserve":6,"work":6,"protection":1.0,"weight":1,"contribution":6,"critical_chain":[{"id":"power","start":11,"finish":12,"held_by":"fixed_start"},{"id":"floor","start":12,"finish":17,"held_by":"resource","resource":"boss"}],"risk":{"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100,"on_time":1.0}}],"resources":[{"id":"crew","name":"Murarze","peak":2,"mean":1.2352941176470589,"utilization":0.65625},{"id":"boss","peak":0.5,"mean":0.17647058823529413,"utilization":0.35294117647058826}],"warnings":[],"method":"optimize","optimal":true,"bounds":{"F":6,"makespan":17,"lateness":0},"moved":[{"id":"roof","baseline_start":5,"start":6,"shift":1,"cause":"link","activity":"walls","detail":"It has to wait for \"walls\"."}],"risk":{"p50":20,"p80":21,"p95":21,"p50_at":"2027-05-25","p80_at":"2027-05-26","p95_at":"2027-05-26","runs":100},"stats":{"seconds":0.015454,"schedules":4,"stopped_by":"optimal"}}');
INSERT INTO public.schedules VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', 'priority', 'given', -2, 5, false, '{"F":-2,"makespan":5,"deadlines_met":false,"lateness":2,"weighting":"given","activities":[{"id":"post","start":0,"finish":2,"slack":0,"critical":true},{"id":"gate","start":2,"finish":5,"slack":0,"critical":true}],"milestones":[{"id":"shut","deadline":4,"completion":5,"reserve":-1,"work":5,"protection":-0.2,"weight":2,"contribution":-2,"critical_chain":[{"id":"post","start":0,"finish":2,"held_by":"project_start"},{"id":"gate","start":2,"finish":5,"held_by":"link"}],"missed":{"proved":true,"cause":"links","earliest_completion":5,"activities":["post","gate"],"detail":"Unavoidable: \"post\" and \"gate\" can''t be done in time, whatever else waits. It can''t be complete before 5."}}],"resources":[{"id":"crew","peak":1,"mean":1.0,"utilization":1.0}],"warnings":[],"method":"priority","optimal":true,"bounds":{"F":-2,"makespan":5,"lateness":2},"stats":{"seconds":0.001831,"schedules":1,"stopped_by":"completed"}}');
INSERT INTO public.schedules VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', 'exact', 'protection', 0, 130, true, '{"F":0,"makespan":130,"deadlines_met":true,"lateness":0,"weighting":"protection","activities":[{"id":"0","start":75,"finish":82,"slack":1,"critical":false},{"id":"1","start":120,"finish":126,"slack":1,"critical":false},{"id":"2","start":26,"finish":49,"slack":1,"critical":false},{"id":"3","start":91,"finish":109,"slack":0,"critical":true},{"id":"4","start":26,"finish":48,"slack":0,"critical":true},{"id":"5","start":0,"finish":26,"slack":0,"critical":true},{"id":"6","start":49,"finish":62,"slack":10,"critical":false},{"id":"7","start":0,"finish":23,"slack":3,"critical":false},{"id":"8","start":75,"finish":99,"slack":1,"critical":false},{"id":"9","start":72,"finish":91,"slack":0,"critical":true},{"id":"10","start":29,"finish":49,"slack":1,"critical":false},{"id":"11","start":48,"finish":72,"slack":0,"critical":true},{"id":"12","start":126,"finish":129,"slack":1,"critical":false},{"id":"13","start":82,"finish":90,"slack":1,"critical":false},{"id":"14","start":49,"finish":75,"slack":1,"critical":false},{"id":"15","start":0,"finish":29,"slack":1,"critical":false},{"id":"16","start":99,"finish":120,"slack":1,"critical":false},{"id":"17","start":109,"finish":130,"slack":0,"critical":true}],"milestones":[],"resources":[{"id":"a","peak":12,"mean":9.284615384615385,"utilization":0.7737179487179487},{"id":"b","peak":12,"mean":11.284615384615385,"utilization":0.9403846153846154},{"id":"c","peak":12,"mean":9.63076923076923,"utilization":0.8025641025641026}],"critical_chain":[{"id":"5","start":0,"finish":26,"held_by":"project_start"},{"id":"4","start":26,"finish":48,"held_by":"resource","resource":"b"},{"id":"11","start":48,"finish":72,"held_by":"resource","resource":"c"},{"id":"9","start":72,"finish":91,"held_by":"resource","resource":"c"},{"id":"3","start":91,"finish":109,"held_by":"resource","resource":"b"},{"id":"17","start":109,"finish":130,"held_by":"resource","resource":"c"}],"warnings":[],"method":"exact","optimal":false,"bounds":{"F":0,"makespan":123,"lateness":0},"stats":{"seconds":0.215029,"schedules":31220,"stopped_by":"cancelled"}}');
INSERT INTO public.schedules VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 'priority', 'given', 8, 10, true, '{"F":8,"makespan":10,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"weld","start":0,"finish":2,"assigned":{"welding":["ben"]},"slack":4,"critical":true},{"id":"dig","start":2,"finish":4,"mode":"digger","assigned":{"digging":["gang"]},"slack":4,"critical":true},{"id":"fit","start":4,"finish":6,"assigned":{"rigging":["ben"],"welding":["ada"]},"slack":4,"critical":true},{"id":"lift","start":6,"finish":10,"mode":"pieces","assigned":{"rigging":["ben"]},"slack":4,"critical":true}],"milestones":[{"id":"open","deadline":14,"completion":10,"reserve":4,"work":10,"protection":0.4,"weight":2,"contribution":8,"critical_chain":[{"id":"weld","start":0,"finish":2,"held_by":"project_start"},{"id":"dig","start":2,"finish":4,"held_by":"link"},{"id":"fit","start":4,"finish":6,"held_by":"link"},{"id":"lift","start":6,"finish":10,"held_by":"link"}]}],"resources":[{"id":"ada","peak":1,"mean":0.2857142857142857,"utilization":0.2857142857142857},{"id":"ben","peak":1,"mean":0.8,"utilization":0.8},{"id":"gang","peak":1,"mean":0.2,"utilization":0.06666666666666667},{"id":"hire","peak":490.5,"mean":49.05,"utilization":0.545}],"warnings":[],"method":"priority","optimal":false,"bounds":{"F":14,"makespan":7,"lateness":0},"stats":{"seconds":0.022872,"schedules":2,"stopped_by":"completed"}}');
INSERT INTO public.schedules VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', 'priority', 'given', 6, 11, true, '{"F":6,"makespan":11,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"weld","start":0,"finish":3,"assigned":{"welding":["ben"]},"slack":0,"critical":true},{"id":"dig","start":3,"finish":5,"mode":"digger","assigned":{"digging":["gang"]},"slack":3,"critical":true},{"id":"fit","start":5,"finish":7,"assigned":{"rigging":["ben"],"welding":["ada"]},"slack":3,"critical":true},{"id":"lift","start":7,"finish":11,"mode":"pieces","assigned":{"rigging":["ben"]},"slack":3,"critical":true}],"milestones":[{"id":"open","deadline":14,"completion":11,"reserve":3,"work":11,"protection":0.2727272727272727,"weight":2,"contribution":6,"critical_chain":[{"id":"weld","start":0,"finish":3,"held_by":"actual_start"},{"id":"dig","start":3,"finish":5,"held_by":"link"},{"id":"fit","start":5,"finish":7,"held_by":"link"},{"id":"lift","start":7,"finish":11,"held_by":"link"}]}],"resources":[{"id":"ada","peak":1,"mean":0.25,"utilization":0.25},{"id":"ben","peak":1,"mean":0.8181818181818182,"utilization":0.8181818181818182},{"id":"gang","peak":1,"mean":0.18181818181818182,"utilization":0.06060606060606061},{"id":"hire","peak":490.5,"mean":44.59090909090909,"utilization":0.545}],"warnings":[],"method":"priority","optimal":false,"bounds":{"F":12,"makespan":8,"lateness":0},"moved":[{"id":"dig","baseline_start":2,"start":3,"shift":1,"cause":"link","activity":"weld","detail":"It has to wait for \"weld\"."},{"id":"fit","baseline_start":4,"start":5,"shift":1,"cause":"link","activity":"dig","detail":"It has to wait for \"dig\"."},{"id":"lift","baseline_start":6,"start":7,"shift":1,"cause":"link","activity":"fit","detail":"It has to wait for \"fit\"."}],"stats":{"seconds":0.027571,"schedules":2,"stopped_by":"completed"}}');
INSERT INTO public.schedules VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 'priority', 'given', 21, 30, true, '{"F":21,"makespan":30,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"slab","start":0,"finish":4,"start_at":"2027-05-03","finish_at":"2027-05-08","slack":5,"critical":true},{"id":"cure","start":4,"finish":7,"start_at":"2027-05-09","finish_at":"2027-05-12","slack":17,"critical":true},{"id":"frame","start":7,"finish":16,"start_at":"2027-05-13","finish_at":"2027-05-24","slack":16,"critical":true},{"id":"wire","start":16,"finish":22,"start_at":"2027-05-27","finish_at":"2027-06-03","slack":13,"critical":true},{"id":"plinth","start":6,"finish":9,"start_at":"2027-05-12","finish_at":"2027-05-14","slack":5,"critical":true},{"id":"kiln","start":23,"finish":26,"start_at":"2027-06-07","finish_at":"2027-06-09","slack":12,"critical":true},{"id":"sweep","start":28,"finish":30,"start_at":"2027-06-14","finish_at":"2027-06-15","slack":11,"critical":true}],"milestones":[{"id":"base","deadline":14,"completion":9,"deadline_at":"2027-05-21","completion_at":"2027-05-14","reserve":5,"work":8,"protection":0.625,"weight":2,"contribution":10,"critical_chain":[{"id":"slab","start":0,"finish":4,"held_by":"project_start"},{"id":"plinth","start":6,"finish":9,"held_by":"link"}]},{"id":"open","deadline":41,"completion":30,"deadline_at":"2027-06-30","completion_at":"2027-06-15","reserve":11,"work":19,"protection":0.5789473684210527,"weight":1,"contribution":11,"critical_chain":[{"id":"slab","start":0,"finish":4,"held_by":"project_start"},{"id":"cure","start":4,"finish":7,"held_by":"link"},{"id":"frame","start":7,"finish":16,"held_by":"link","leave":"joiner"},{"id":"wire","start":16,"finish":22,"held_by":"link","calendar":"four days"},{"id":"kiln","start":23,"finish":26,"held_by":"link","calendar":"four days"},{"id":"sweep","start":28,"finish":30,"held_by":"link"}]}],"resources":[{"id":"mason","peak":1,"mean":0.2857142857142857,"utilization":0.2857142857142857},{"id":"wirer","peak":1,"mean":0.2916666666666667,"utilization":0.2916666666666667},{"id":"joiner","peak":1,"mean":0.2222222222222222,"utilization":0.2222222222222222}],"warnings":[],"method":"priority","optimal":true,"bounds":{"F":21,"makespan":30,"lateness":0},"stats":{"seconds":0.007875,"schedules":1,"stopped_by":"completed"}}');
INSERT INTO public.schedules VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 'priority', 'given', 2, 8, true, '{"F":2,"makespan":8,"deadlines_met":true,"lateness":0,"weighting":"given","activities":[{"id":"walls","start":0,"finish":5,"start_at":"2027-03-01","finish_at":"2027-03-05","slack":2,"critical":true},{"id":"ready","start":5,"finish":5,"start_at":"2027-03-08","finish_at":"2027-03-08","slack":2,"critical":true},{"id":"order","start":3,"finish":5,"start_at":"2027-03-04","finish_at":"2027-03-05","slack":2,"critical":false},{"id":"paint","start":5,"finish":8,"start_at":"2027-03-08","finish_at":"2027-03-10","slack":2,"critical":true},{"id":"guard","start":1,"finish":8,"start_at":"2027-03-02","finish_at":"2027-03-10","critical":false}],"milestones":[{"id":"keys","deadline":10,"completion":8,"deadline_at":"2027-03-12","completion_at":"2027-03-10","reserve":2,"work":10,"protection":0.2,"weight":1,"contribution":2,"critical_chain":[{"id":"walls","start":0,"finish":5,"held_by":"project_start"},{"id":"ready","start":5,"finish":5,"held_by":"link"},{"id":"paint","start":5,"finish":8,"held_by":"link"}]}],"resources":[],"groups":[{"id":"house","name":"House","start":0,"finish":8,"start_at":"2027-03-01","finish_at":"2027-03-10"},{"id":"shell","name":"Shell","parent":"house","start":0,"finish":5,"start_at":"2027-03-01","finish_at":"2027-03-05"},{"id":"finish","name":"Finish","parent":"house","start":3,"finish":8,"start_at":"2027-03-04","finish_at":"2027-03-10"}],"warnings":["Method \"priority\" goes by its rule, and not by the activities'' priorities. Methods \"optimize\" and \"exact\" use them."],"method":"priority","optimal":true,"bounds":{"F":2,"makespan":8,"lateness":0},"stats":{"seconds":0.003482,"schedules":1,"stopped_by":"completed"}}');
INSERT INTO public.solves VALUES ('2ab23eeb-53a6-4c69-a122-1fcbcdfc30e9', 'ada', 'Dom w Łodzi', 'succeeded', '2026-12-25 05:27:50.384753+00', '2026-12-25 05:27:50.456756+00', '2026-12-25 05:27:50.666611+00', NULL, NULL, false, 0, '6032ef0081c2401ca264580fe7267cc9', 'order-17', '45f89a1459da8bb53dbabb59d60c9ba90112564bf92a0b843a4c1e15a72437d5', NULL, NULL, 1254, 2200);
INSERT INTO public.solves VALUES ('d90a7c4b-ade6-405f-9923-4aa55b19482f', 'ben', NULL, 'succeeded', '2026-12-25 05:27:50.702803+00', '2026-12-25 05:27:50.723922+00', '2026-12-25 05:27:50.733226+00', NULL, NULL, false, 0, '8e5d9afc4612416f9d5698066e1822ad', 'order-17', '611bcb3c8505ec3622688f2290be476173b1f31e97dfd5b80e503d8c1deaecf1', NULL, NULL, 330, 913);
INSERT INTO public.solves VALUES ('98d24431-8809-4a3a-a270-abcd9367ae4a', 'ada', NULL, 'failed', '2026-12-25 05:27:50.749382+00', '2026-12-25 05:27:50.772286+00', '2026-12-25 05:27:50.840678+00', 'It is proved that no schedule keeps every fixed start and resource window. In the best attempt: Activity "b" fits no window: from 0 on, there is never enough of "hoist" free for its duration of 3.', NULL, false, 0, '926c39e5e41a4a13be08306e1bd31446', NULL, NULL, NULL, NULL, 256, 0);
INSERT INTO public.solves VALUES ('a70ff4d1-d288-4184-8a5c-3f5bb96ffad7', 'ben', NULL, 'cancelled', '2026-12-25 05:27:50.857025+00', '2026-12-25 05:27:50.881405+00', '2026-12-25 05:27:51.107537+00', NULL, NULL, true, 0, '5a4dc53d62994575ad38aa714913d848', NULL, NULL, NULL, NULL, 1325, 2066);
INSERT INTO public.solves VALUES ('8fd14db3-1722-4b27-95f2-3d1e2c3c7446', 'ada', NULL, 'succeeded', '2026-12-25 05:27:51.132504+00', '2026-12-25 05:27:51.153657+00', '2026-12-25 05:27:51.194774+00', NULL, NULL, false, 0, '2ca3a3085a9a439aadeba2256d48e8a5', NULL, NULL, NULL, 'http://receiver.test/ended?team=north', 1112, 1305);
INSERT INTO public.solves VALUES ('ca192925-b3c3-4911-b629-051150bfb7b9', 'ada', NULL, 'succeeded', '2026-12-25 05:27:51.331084+00', '2026-12-25 05:27:51.352894+00', '2026-12-25 05:27:51.402182+00', NULL, NULL, false, 0, '7a12e2235f394405b2399efec9d50d31', 'order-19', '9aeca9a0238d4a2b31b94cfdea4099a0b6af3bb74aaa826c3ba90899d5980229', '8fd14db3-1722-4b27-95f2-3d1e2c3c7446', NULL, 1266, 1731);
INSERT INTO public.solves VALUES ('4410bb9d-3985-4bb8-9972-76a6842221f3', 'ben', NULL, 'succeeded', '2026-12-25 05:27:51.427645+00', '2026-12-25 05:27:51.453619+00', '2026-12-25 05:27:51.487152+00', NULL, NULL, false, 0, 'f345a43eb144447ab2bfb0d1eddfebc6', NULL, NULL, NULL, 'http://receiver.test/ended?team=north', 1652, 2216);
INSERT INTO public.solves VALUES ('6300eac9-5cef-4ef0-a11e-da069db269ad', 'ben', NULL, 'succeeded', '2026-12-25 05:27:51.569625+00', '2026-12-25 05:27:51.595284+00', '2026-12-25 05:27:51.609868+00', NULL, NULL, false, 0, '323d588487a7451bb9465ffee0830631', NULL, NULL, NULL, 'http://receiver.test/ended?team=north', 1032, 1649);
INSERT INTO public.solves VALUES ('fe0f1c8a-0c98-409c-9dfd-95258da77b22', 'ada', NULL, 'cancelled', '2026-12-25 05:27:51.951213+00', NULL, '2026-12-25 05:27:51.960024+00', NULL, NULL, true, 0, 'e594a1db923f4160a53a596e9cd7faa5', NULL, NULL, NULL, 'http://receiver.test/ended?team=north', 170, 0);
INSERT INTO public.solves VALUES ('7729a320-32e5-4449-a33f-c7d74eec05cf', 'ada', NULL, 'queued', '2026-12-25 05:27:51.995191+00', NULL, NULL, NULL, NULL, false, 0, '7756387afe974bdf8a317613ae7a72ea', 'order-18', 'ab8847fa20f2c79f9915a19b17d26efcdcb8feabde44e471fda1a4c970056f3d', NULL, NULL, 800, 0);
INSERT INTO public.solves VALUES ('66014351-7598-40ea-ae77-042441387a01', 'ben', NULL, 'queued', '2026-12-25 05:27:52.007202+00', NULL, NULL, NULL, NULL, false, 0, '5574b23d7dd842b3adfe856da8fd363a', NULL, NULL, NULL, NULL, 369, 0);
INSERT INTO public.solves VALUES ('8a51dc02-3fd4-40aa-82ca-f7a175be26e1', 'ben', NULL, 'queued', '2026-12-25 05:27:52.027564+00', NULL, NULL, NULL, NULL, false, 0, 'be0b95fccbab4647bbc6dd73f422f77f', NULL, NULL, '4410bb9d-3985-4bb8-9972-76a6842221f3', 'http://receiver.test/ended?team=north', 1751, 0);
INSERT INTO public.tallies VALUES ('succeeded', 'wait', 0.1, 1, 0.072003);
INSERT INTO public.tallies VALUES ('succeeded', 'solve', 0.25, 1, 0.209855);
INSERT INTO public.tallies VALUES ('succeeded', 'solve', 0.01, 1, 0.009304);
INSERT INTO public.tallies VALUES ('failed', 'wait', 0.05, 1, 0.022904);
INSERT INTO public.tallies VALUES ('failed', 'solve', 0.1, 1, 0.068392);
INSERT INTO public.tallies VALUES ('cancelled', 'wait', 0.05, 1, 0.02438);
INSERT INTO public.tallies VALUES ('cancelled', 'solve', 0.25, 1, 0.226132);
INSERT INTO public.tallies VALUES ('succeeded', 'wait', 0.05, 5, 0.115715);
INSERT INTO public.tallies VALUES ('succeeded', 'solve', 0.05, 4, 0.13852199999999998);
INSERT INTO public.tallies VALUES ('cancelled', 'wait', 0.01, 1, 0.008811);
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
ALTER TABLE ONLY public.callbacks
    ADD CONSTRAINT callbacks_pkey PRIMARY KEY (solve_id);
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
CREATE INDEX ix_callbacks_due_at ON public.callbacks USING btree (due_at);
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
ALTER TABLE ONLY public.callbacks
    ADD CONSTRAINT callbacks_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.milestone_results
    ADD CONSTRAINT milestone_results_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_solve_id_fkey FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
