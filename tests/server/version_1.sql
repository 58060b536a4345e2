-- A database of schema version 0001. Never change it: every later version must open it.
BEGIN TRANSACTION;
CREATE TABLE action_counts (
	tenant VARCHAR(64) NOT NULL,
	hour INTEGER NOT NULL,
	action VARCHAR(16) NOT NULL,
	hits BIGINT NOT NULL,
	CONSTRAINT pk_action_counts PRIMARY KEY (tenant, hour, action)
);
INSERT INTO "action_counts" VALUES('shared',499491,'review',1);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE counter (
	revision BIGINT NOT NULL
);
INSERT INTO "counter" VALUES(6);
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
CREATE TABLE hit_words (
	hit_id VARCHAR(40) NOT NULL,
	word TEXT NOT NULL,
	tenant VARCHAR(64) NOT NULL,
	CONSTRAINT pk_hit_words PRIMARY KEY (hit_id, word)
);
INSERT INTO "hit_words" VALUES('01a2ab47d1dd35c26075c5cd855e5eb3dd20e827','青苹果','shared');
CREATE TABLE hits (
	id VARCHAR(40) NOT NULL,
	tenant VARCHAR(64) NOT NULL,
	policy VARCHAR(64) NOT NULL,
	action VARCHAR(16) NOT NULL,
	content TEXT NOT NULL,
	status VARCHAR(16),
	reviewer TEXT,
	decided BIGINT,
	CONSTRAINT pk_hits PRIMARY KEY (id)
);
INSERT INTO "hits" VALUES('01a2ab47d1dd35c26075c5cd855e5eb3dd20e827','shared','names','review','{"text": "一个青苹果", "matches": [{"start": 2, "end": 5, "text": "青苹果", "word": "青苹果", "action": "review", "category": "fruit", "disguises": [], "confidence": 1.0}]}','approved','admin',1798169940512);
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
CREATE TABLE lists (
	id INTEGER NOT NULL,
	tenant TEXT NOT NULL,
	name TEXT NOT NULL,
	description TEXT NOT NULL,
	CONSTRAINT pk_lists PRIMARY KEY (id),
	CONSTRAINT uq_lists_tenant_name UNIQUE (tenant, name)
);
INSERT INTO "lists" VALUES(1,'shared','starter','');
INSERT INTO "lists" VALUES(2,'shared','custom','');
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
CREATE TABLE word_counts (
	tenant VARCHAR(64) NOT NULL,
	hour INTEGER NOT NULL,
	word TEXT NOT NULL,
	category TEXT,
	hits BIGINT NOT NULL,
	CONSTRAINT pk_word_counts PRIMARY KEY (tenant, hour, word)
);
INSERT INTO "word_counts" VALUES('shared',499491,'青苹果','fruit',1);
CREATE INDEX hit_words_by_word ON hit_words (tenant, word, hit_id);
CREATE INDEX hits_by_action ON hits (tenant, action, id);
CREATE INDEX hits_by_policy ON hits (tenant, policy, id);
CREATE INDEX hits_by_status ON hits (tenant, status, id);
CREATE INDEX hits_by_tenant ON hits (tenant, id);
CREATE INDEX ix_edits_tenant_id ON edits (tenant, id);
CREATE INDEX ix_rules_list_id_id ON rules (list_id, id);
CREATE INDEX ix_rules_list_id_word ON rules (list_id, word);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('rules',2);
COMMIT;
