-- A database of schema version 0003. Never change it: every later version must open it.
BEGIN TRANSACTION;
CREATE TABLE action_counts (
	tenant VARCHAR(64) NOT NULL,
	hour INTEGER NOT NULL,
	action VARCHAR(16) NOT NULL,
	hits BIGINT NOT NULL,
	CONSTRAINT pk_action_counts PRIMARY KEY (tenant, hour, action)
);
INSERT INTO "action_counts" VALUES('shared',499491,'review',1);
INSERT INTO "action_counts" VALUES('shared',499617,'review',1);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0003');
CREATE TABLE classifier_files (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	tenant TEXT NOT NULL,
	created DATETIME NOT NULL,
	retired DATETIME,
	expected JSON NOT NULL,
	content BLOB NOT NULL
);
CREATE TABLE classifiers (
	tenant TEXT NOT NULL,
	name TEXT NOT NULL,
	file_id INTEGER NOT NULL,
	CONSTRAINT pk_classifiers PRIMARY KEY (tenant, name),
	CONSTRAINT fk_classifiers_file_id FOREIGN KEY(file_id) REFERENCES classifier_files (id)
);
CREATE TABLE counter (
	revision BIGINT NOT NULL
);
INSERT INTO "counter" VALUES(8);
CREATE TABLE decisions (
	tenant VARCHAR(64) NOT NULL,
	position BIGINT NOT NULL,
	hit_id VARCHAR(40) NOT NULL,
	status VARCHAR(16) NOT NULL,
	reviewer TEXT NOT NULL,
	decided BIGINT NOT NULL,
	user_id TEXT,
	content_id TEXT,
	CONSTRAINT pk_decisions PRIMARY KEY (tenant, position)
);
INSERT INTO "decisions" VALUES('shared',1,'01a2ab47d1dd35c26075c5cd855e5eb3dd20e827','approved','admin',1798169940512,NULL,NULL);
INSERT INTO "decisions" VALUES('shared',1798622218032,'01a2c63d07139dd66b59ef66e3879313a1512813','approved','admin',1798622218032,NULL,NULL);
INSERT INTO "decisions" VALUES('shared',1798622218052,'01a2c63d07139dd66b59ef66e3879313a1512813','pending','admin',1798622218052,NULL,NULL);
CREATE TABLE dismissed_words (
	tenant TEXT NOT NULL,
	word TEXT NOT NULL,
	CONSTRAINT pk_dismissed_words PRIMARY KEY (tenant, word)
);
INSERT INTO "dismissed_words" VALUES('shared','金鲤汇');
CREATE TABLE edits (
	id INTEGER NOT NULL,
	tenant TEXT NOT NULL,
	key_id INTEGER NOT NULL,
	time DATETIME NOT NULL,
	subject TEXT NOT NULL,
	kind TEXT NOT NULL,
	target TEXT NOT NULL,
	undoes INTEGER,
	added INTEGER NOT NULL,
	removed INTEGER NOT NULL,
	sample JSON NOT NULL,
	words JSON NOT NULL,
	phrases_changed BOOLEAN NOT NULL,
	"before" JSON NOT NULL,
	"after" JSON NOT NULL,
	CONSTRAINT pk_edits PRIMARY KEY (id),
	CONSTRAINT fk_edits_key_id FOREIGN KEY(key_id) REFERENCES keys (id),
	CONSTRAINT fk_edits_undoes FOREIGN KEY(undoes) REFERENCES edits (id),
	CONSTRAINT uq_edits_undoes UNIQUE (undoes)
);
INSERT INTO "edits" VALUES(1,'shared',1,'2026-12-25 03:38:59.036067','key','create_key','admin',NULL,0,0,'[]','[]',0,'{"id":1,"active":false}','{"id":1,"active":true}');
INSERT INTO "edits" VALUES(2,'shared',1,'2026-12-25 03:38:59.665913','list','add_rules','starter',NULL,1,0,'["青苹果"]','["青苹果"]',0,'{"rules":[],"phrases":[]}','{"rules":[["青苹果","{\"category\": \"fruit\"}"]],"phrases":[]}');
INSERT INTO "edits" VALUES(3,'shared',1,'2026-12-25 03:38:59.827600','list','add_rules','custom',NULL,1,0,'["红香蕉"]','["红香蕉"]',0,'{"rules":[],"phrases":[]}','{"rules":[["红香蕉","{\"action\": \"block\", \"aliases\": [\"红蕉\"]}"]],"phrases":[]}');
INSERT INTO "edits" VALUES(4,'shared',1,'2026-12-25 03:39:00.024119','list','add_phrases','custom',NULL,1,0,'["红香蕉船"]','[]',1,'{"rules":[],"phrases":[]}','{"rules":[],"phrases":["红香蕉船"]}');
INSERT INTO "edits" VALUES(5,'shared',1,'2026-12-25 03:39:00.262254','policy','put_policy','names',NULL,0,0,'[]','[]',0,'null','{"lists":["starter"],"profile":"standard","detect":["url"],"actions":{"fruit":"review"}}');
INSERT INTO "edits" VALUES(6,'shared',1,'2026-12-25 03:39:00.363621','key','create_key','forum',NULL,0,0,'[]','[]',0,'{"id":2,"active":false}','{"id":2,"active":true}');
INSERT INTO "edits" VALUES(7,'shared',1,'2026-12-30 09:16:57.937802','list','import','custom',NULL,2,0,'["黄桃","荔枝"]','["黄桃","荔枝"]',0,'{"rules":[],"phrases":[]}','{"rules":[["黄桃","{\"action\": \"review\", \"aliases\": [\"水蜜桃\"]}"],["荔枝","{\"action\": \"block\"}"]],"phrases":[]}');
INSERT INTO "edits" VALUES(8,'shared',1,'2026-12-30 09:16:58.123303','list','switch_off','custom',NULL,1,1,'["荔枝"]','["荔枝"]',0,'{"rules":[["荔枝","{\"action\": \"block\"}"]],"phrases":[]}','{"rules":[["荔枝","{\"action\": \"pass\"}"]],"phrases":[],"switched":"荔枝","together":[8]}');
CREATE TABLE erasures (
	user_hash VARCHAR(64) NOT NULL,
	erased BIGINT NOT NULL,
	CONSTRAINT pk_erasures PRIMARY KEY (user_hash)
);
CREATE TABLE feeds (
	tenant VARCHAR(64) NOT NULL,
	position BIGINT NOT NULL,
	CONSTRAINT pk_feeds PRIMARY KEY (tenant)
);
INSERT INTO "feeds" VALUES('shared',1798622218052);
CREATE TABLE hit_words (
	hit_id VARCHAR(40) NOT NULL,
	word TEXT NOT NULL,
	tenant VARCHAR(64) NOT NULL,
	CONSTRAINT pk_hit_words PRIMARY KEY (hit_id, word)
);
INSERT INTO "hit_words" VALUES('01a2ab47d1dd35c26075c5cd855e5eb3dd20e827','青苹果','shared');
INSERT INTO "hit_words" VALUES('01a2c63d07139dd66b59ef66e3879313a1512813','黄桃','shared');
CREATE TABLE hits (
	id VARCHAR(40) NOT NULL,
	tenant VARCHAR(64) NOT NULL,
	policy VARCHAR(64) NOT NULL,
	action VARCHAR(16) NOT NULL,
	content TEXT NOT NULL,
	status VARCHAR(16),
	reviewer TEXT,
	decided BIGINT, user_id TEXT, content_id TEXT, markup VARCHAR(16), risk TEXT, trial BOOLEAN DEFAULT 0 NOT NULL, searched TEXT, round_key VARCHAR(32), history_key VARCHAR(32), text_key VARCHAR(32), text_length INTEGER, last_round BIGINT,
	CONSTRAINT pk_hits PRIMARY KEY (id)
);
INSERT INTO "hits" VALUES('01a2ab47d1dd35c26075c5cd855e5eb3dd20e827','shared','names','review','{"text": "一个青苹果", "matches": [{"start": 2, "end": 5, "text": "青苹果", "word": "青苹果", "action": "review", "category": "fruit", "disguises": [], "confidence": 1.0}]}','approved','admin',1798169940512,NULL,NULL,NULL,NULL,0,'一个青苹果',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "hits" VALUES('01a2c63d07139dd66b59ef66e3879313a1512813','shared','default','review','{"text": "一个水蜜桃", "matches": [{"start": 2, "end": 5, "text": "水蜜桃", "word": "黄桃", "action": "review", "category": null, "disguises": ["alias"], "confidence": 1.0, "source": {"name": "custom", "shared": true}, "alias": "水蜜桃"}]}','pending',NULL,NULL,NULL,NULL,NULL,NULL,0,'一个水蜜桃
黄桃',NULL,NULL,NULL,NULL,NULL);
CREATE TABLE imports (
	tenant TEXT NOT NULL,
	ticket TEXT NOT NULL,
	edit_id INTEGER,
	file TEXT,
	mode TEXT,
	CONSTRAINT pk_imports PRIMARY KEY (tenant, ticket),
	CONSTRAINT fk_imports_edit_id FOREIGN KEY(edit_id) REFERENCES edits (id),
	CONSTRAINT uq_imports_edit_id UNIQUE (edit_id)
);
INSERT INTO "imports" VALUES('shared','895de35392e075f70fa310de3af8ba21',7,'水果.csv','add');
CREATE TABLE job_proposals (
	job_id INTEGER NOT NULL,
	id INTEGER NOT NULL,
	reason TEXT NOT NULL,
	old JSON NOT NULL,
	new JSON NOT NULL,
	evidence JSON NOT NULL,
	CONSTRAINT pk_job_proposals PRIMARY KEY (job_id, id),
	CONSTRAINT fk_job_proposals_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "job_proposals" VALUES(1,1,'suggested','[]','[["金鲤汇","{\"category\": \"gambling\"}"]]','{"word":"金鲤汇","flags":{"harmful":3,"ok":0,"traffic":0},"newly_flags":{"harmful":3,"ok":0,"traffic":0},"distinct":3,"examples":[{"before":"打游戏不如来","hit":"金鲤汇","after":""},{"before":"昨天在","hit":"金鯉匯","after":"赢了三千"},{"before":"","hit":"金鲤汇","after":"今晚开盘"}],"innocent":[]}');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	tenant TEXT NOT NULL,
	kind TEXT NOT NULL,
	target TEXT NOT NULL,
	state TEXT NOT NULL,
	created DATETIME NOT NULL,
	updated DATETIME NOT NULL,
	error JSON,
	result JSON
);
INSERT INTO "jobs" VALUES(1,'shared','suggest','default','done','2026-12-30 09:16:58.153384','2026-12-30 09:17:00.281605',NULL,'{"messages":0,"harmful":{"messages":3,"before":0,"after":3},"ok":{"messages":1,"before":0,"after":0},"traffic":{"messages":0,"before":0,"after":0},"proposals":1,"examples":4,"records":0,"warnings":[],"warning_parameters":[]}');
CREATE TABLE keys (
	id INTEGER NOT NULL,
	hash TEXT NOT NULL,
	prefix TEXT NOT NULL,
	name TEXT NOT NULL,
	tenant TEXT NOT NULL,
	role TEXT NOT NULL,
	created DATETIME NOT NULL,
	revoked DATETIME,
	CONSTRAINT pk_keys PRIMARY KEY (id),
	CONSTRAINT uq_keys_hash UNIQUE (hash)
);
INSERT INTO "keys" VALUES(1,'66fb6c8f9e74a7bf5415d444c607db9a80b70c930155fc24c528e5b2f9d0b5e3','','admin','shared','admin','2026-12-25 03:38:59.015445',NULL);
INSERT INTO "keys" VALUES(2,'3141eaade888cdbf27f6ee5ee78cfa94dd70825d66182485ae083bb15c6a2be8','hs_0645e','forum','acme','check','2026-12-25 03:39:00.361476',NULL);
CREATE TABLE leases (
	tenant VARCHAR(64) NOT NULL,
	hit_id VARCHAR(40) NOT NULL,
	holder TEXT NOT NULL,
	is_current BOOLEAN NOT NULL,
	expires BIGINT NOT NULL,
	CONSTRAINT pk_leases PRIMARY KEY (tenant, hit_id)
);
INSERT INTO "leases" VALUES('shared','01a2c63d07139dd66b59ef66e3879313a1512813','1/tab',1,1798622248069);
CREATE TABLE lists (
	id INTEGER NOT NULL,
	tenant TEXT NOT NULL,
	name TEXT NOT NULL,
	description TEXT NOT NULL, private BOOLEAN DEFAULT 0 NOT NULL,
	CONSTRAINT pk_lists PRIMARY KEY (id),
	CONSTRAINT uq_lists_tenant_name UNIQUE (tenant, name)
);
INSERT INTO "lists" VALUES(1,'shared','starter','',0);
INSERT INTO "lists" VALUES(2,'shared','custom','',0);
CREATE TABLE phrases (
	id INTEGER NOT NULL,
	list_id INTEGER NOT NULL,
	phrase TEXT NOT NULL,
	folded TEXT NOT NULL,
	CONSTRAINT pk_phrases PRIMARY KEY (id),
	CONSTRAINT fk_phrases_list_id FOREIGN KEY(list_id) REFERENCES lists (id),
	CONSTRAINT uq_phrases_list_id_phrase UNIQUE (list_id, phrase)
);
INSERT INTO "phrases" VALUES(1,2,'红香蕉船','红香蕉船');
CREATE TABLE policies (
	tenant TEXT NOT NULL,
	name TEXT NOT NULL,
	definition JSON NOT NULL,
	CONSTRAINT pk_policies PRIMARY KEY (tenant, name)
);
INSERT INTO "policies" VALUES('shared','default','{"lists":["starter","custom"],"profile":"standard","detect":[],"actions":{}}');
INSERT INTO "policies" VALUES('shared','names','{"lists":["starter"],"profile":"standard","detect":["url"],"actions":{"fruit":"review"}}');
CREATE TABLE rules (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	list_id INTEGER NOT NULL,
	word TEXT NOT NULL,
	settings TEXT NOT NULL,
	action TEXT NOT NULL,
	category TEXT,
	spellings TEXT NOT NULL,
	CONSTRAINT fk_rules_list_id FOREIGN KEY(list_id) REFERENCES lists (id)
);
INSERT INTO "rules" VALUES(1,1,'青苹果','{"category": "fruit"}','mask','fruit','青苹果');
INSERT INTO "rules" VALUES(2,2,'红香蕉','{"action": "block", "aliases": ["红蕉"]}','block',NULL,'红香蕉
红蕉');
INSERT INTO "rules" VALUES(3,2,'黄桃','{"action": "review", "aliases": ["水蜜桃"]}','review',NULL,'黄桃
水蜜桃');
INSERT INTO "rules" VALUES(4,2,'荔枝','{"action": "pass"}','pass',NULL,'荔枝');
CREATE TABLE webhooks (
	tenant VARCHAR(64) NOT NULL,
	url TEXT NOT NULL,
	secret TEXT NOT NULL,
	position BIGINT NOT NULL,
	due BIGINT,
	claimed_until BIGINT NOT NULL,
	failures INTEGER NOT NULL,
	last_error TEXT,
	last_delivered BIGINT,
	CONSTRAINT pk_webhooks PRIMARY KEY (tenant)
);
CREATE TABLE word_counts (
	tenant VARCHAR(64) NOT NULL,
	hour INTEGER NOT NULL,
	word TEXT NOT NULL,
	category TEXT,
	hits BIGINT NOT NULL,
	CONSTRAINT pk_word_counts PRIMARY KEY (tenant, hour, word)
);
INSERT INTO "word_counts" VALUES('shared',499491,'青苹果','fruit',1);
INSERT INTO "word_counts" VALUES('shared',499617,'黄桃',NULL,1);
CREATE INDEX hit_words_by_word ON hit_words (tenant, word, hit_id);
CREATE INDEX hits_by_action ON hits (tenant, action, id);
CREATE INDEX hits_by_policy ON hits (tenant, policy, id);
CREATE INDEX hits_by_status ON hits (tenant, status, id);
CREATE INDEX hits_by_tenant ON hits (tenant, id);
CREATE INDEX ix_edits_tenant_id ON edits (tenant, id);
CREATE INDEX ix_rules_list_id_id ON rules (list_id, id);
CREATE INDEX ix_rules_list_id_word ON rules (list_id, word);
CREATE INDEX hits_by_user ON hits (tenant, user_id, id) WHERE user_id IS NOT NULL;
CREATE INDEX hits_by_content ON hits (tenant, content_id, id) WHERE content_id IS NOT NULL;
CREATE INDEX hits_by_round_key ON hits (round_key) WHERE round_key IS NOT NULL;
CREATE INDEX hits_by_history_key ON hits (history_key) WHERE history_key IS NOT NULL;
CREATE INDEX hits_not_searched ON hits (id) WHERE searched IS NULL;
CREATE INDEX decisions_by_hit ON decisions (hit_id);
CREATE INDEX decisions_by_user ON decisions (tenant, user_id);
CREATE INDEX decisions_by_time ON decisions (decided);
CREATE INDEX erasures_by_time ON erasures (erased);
CREATE INDEX ix_jobs_tenant_id ON jobs (tenant, id);
CREATE INDEX hits_pending ON hits (tenant, status, policy, id) WHERE status = 'pending';
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('rules',4);
INSERT INTO "sqlite_sequence" VALUES('jobs',1);
COMMIT;
