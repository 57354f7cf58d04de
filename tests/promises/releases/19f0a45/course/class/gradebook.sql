BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('7f3bbe74bddb4dc9a43bed50f11059ff','hw01','2026-10-05 15:00:00.000000','variates');
INSERT INTO "assignment" VALUES('f0b08691267349f38b324d516d9d3fa0','hw02','2026-10-12 21:59:59.000000','variates');
INSERT INTO "assignment" VALUES('39471dda983c451dbf96d6138221c878','hw03','2026-10-19 21:59:59.000000','variates');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('29fd0b2d609e467689fa26329f3cda15','hw01_wait_visible','126a7a941b9347428b3cbd0c54d07c0c','GradeCell');
INSERT INTO "base_cell" VALUES('250457f894d542f18795181e859628f8','hw01_wait_law','126a7a941b9347428b3cbd0c54d07c0c','GradeCell');
INSERT INTO "base_cell" VALUES('606dbb9aa7f64b488e89d95c63dc9e5b','hw01_wait_method','126a7a941b9347428b3cbd0c54d07c0c','GradeCell');
INSERT INTO "base_cell" VALUES('9d088c0c814841428d76f5479ddb16d5','written','126a7a941b9347428b3cbd0c54d07c0c','GradeCell');
INSERT INTO "base_cell" VALUES('2549cba1a28c4d97b0c7a47f7b4889fa','hw01_wait','126a7a941b9347428b3cbd0c54d07c0c','SolutionCell');
INSERT INTO "base_cell" VALUES('354da448e0774f31a1b9d99b2f02b2e2','written','126a7a941b9347428b3cbd0c54d07c0c','SolutionCell');
INSERT INTO "base_cell" VALUES('6aca4107be57461fbb888f622a9403fb','hw02_wait_visible','cd63d80ed30941879f746fee24690657','GradeCell');
INSERT INTO "base_cell" VALUES('288c6e573fee4415b4497f9ebcea26c3','hw02_wait_law','cd63d80ed30941879f746fee24690657','GradeCell');
INSERT INTO "base_cell" VALUES('203cf3d61bfe4ce2961e7f88ffc0d5d3','hw02_wait_method','cd63d80ed30941879f746fee24690657','GradeCell');
INSERT INTO "base_cell" VALUES('1aae6ba983cd47a98c8d0609d5765239','written','cd63d80ed30941879f746fee24690657','GradeCell');
INSERT INTO "base_cell" VALUES('121d3eb6c3c140b9b65767987c44d729','hw02_wait','cd63d80ed30941879f746fee24690657','SolutionCell');
INSERT INTO "base_cell" VALUES('9612832a5589464f9ea0d057c22532bb','written','cd63d80ed30941879f746fee24690657','SolutionCell');
INSERT INTO "base_cell" VALUES('fde9fe12d8c14eff87babfd3bd5761a1','hw03_wait_visible','ba23d3e5f1af4d2d9ab28cca33bd066d','GradeCell');
INSERT INTO "base_cell" VALUES('550f61616d00496dbda8bddb67d42023','hw03_wait_law','ba23d3e5f1af4d2d9ab28cca33bd066d','GradeCell');
INSERT INTO "base_cell" VALUES('85ff6b8d85d74a7486a8cef079f53f13','hw03_wait_method','ba23d3e5f1af4d2d9ab28cca33bd066d','GradeCell');
INSERT INTO "base_cell" VALUES('d6db5c656a0644a3a808e270590822ca','written','ba23d3e5f1af4d2d9ab28cca33bd066d','GradeCell');
INSERT INTO "base_cell" VALUES('9e1359bc06b64ce3b448bbfd9ca41655','hw03_wait','ba23d3e5f1af4d2d9ab28cca33bd066d','SolutionCell');
INSERT INTO "base_cell" VALUES('fc58637e27574d168aee2b601b4bb93a','written','ba23d3e5f1af4d2d9ab28cca33bd066d','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('de33649d4d7b497dba0e05552f70f49a','3da9973781ae45d9926bfa0f7aaa7090','2549cba1a28c4d97b0c7a47f7b4889fa',NULL,NULL);
INSERT INTO "comment" VALUES('50da6e25557c4e48826f761cf4db5e36','3da9973781ae45d9926bfa0f7aaa7090','354da448e0774f31a1b9d99b2f02b2e2',NULL,'Clear, but say why log(0) cannot occur.');
INSERT INTO "comment" VALUES('9f2fe2e9d9ac41f28f53869e8559f791','6bbaf2ad6bc644f4b79cbf4b811c42f3','2549cba1a28c4d97b0c7a47f7b4889fa',NULL,NULL);
INSERT INTO "comment" VALUES('1b24c958ef2e4f759e4f7b37bbd97007','6bbaf2ad6bc644f4b79cbf4b811c42f3','354da448e0774f31a1b9d99b2f02b2e2',NULL,NULL);
INSERT INTO "comment" VALUES('571d09a552ff40788a8238b0654dc51d','bca06e0473d74e129e6330c2fdc383f0','2549cba1a28c4d97b0c7a47f7b4889fa',NULL,NULL);
INSERT INTO "comment" VALUES('6c3178d06f4d41cba4f1a94b4ab8e987','bca06e0473d74e129e6330c2fdc383f0','354da448e0774f31a1b9d99b2f02b2e2',NULL,'Très bien, but too short.');
INSERT INTO "comment" VALUES('58abfe800ee44b50b833aff752ce5281','250ef1a7f0bd4972bccce84d584dc7a2','2549cba1a28c4d97b0c7a47f7b4889fa',NULL,NULL);
INSERT INTO "comment" VALUES('9a6e42762b584e0dad9bca7ce8dab094','250ef1a7f0bd4972bccce84d584dc7a2','354da448e0774f31a1b9d99b2f02b2e2',NULL,NULL);
INSERT INTO "comment" VALUES('75bc71119fae4aff962a7d7b5f46a2e2','b6140a028ab641b9af5df9b2d4b75ec9','121d3eb6c3c140b9b65767987c44d729',NULL,NULL);
INSERT INTO "comment" VALUES('1427aa17deca44939673c5082164218a','b6140a028ab641b9af5df9b2d4b75ec9','9612832a5589464f9ea0d057c22532bb',NULL,NULL);
INSERT INTO "comment" VALUES('83a93c2e1bf54d31b730e7cd348d4434','cd56b62c00e34a38a84573acf305c2d9','121d3eb6c3c140b9b65767987c44d729',NULL,NULL);
INSERT INTO "comment" VALUES('773ab31eaa174dda865ef5f9297e6080','cd56b62c00e34a38a84573acf305c2d9','9612832a5589464f9ea0d057c22532bb','No response.',NULL);
INSERT INTO "comment" VALUES('877d9f8d3c7e49b4a992f7bf17b7c554','d293ce2915ff42348f3ffd89184b19a4','9e1359bc06b64ce3b448bbfd9ca41655',NULL,NULL);
INSERT INTO "comment" VALUES('ad95af5399774e0db656b3455dfc2de7','d293ce2915ff42348f3ffd89184b19a4','fc58637e27574d168aee2b601b4bb93a',NULL,NULL);
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('variates');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('43375092be034d1196110bc63fa88f01','3da9973781ae45d9926bfa0f7aaa7090','29fd0b2d609e467689fa26329f3cda15',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('31340de3e4954a44826082c640a7324d','3da9973781ae45d9926bfa0f7aaa7090','250457f894d542f18795181e859628f8',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('435556a73a9a43518b5e12b552dc3662','3da9973781ae45d9926bfa0f7aaa7090','606dbb9aa7f64b488e89d95c63dc9e5b',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('8a11eb25d6444551b3a1f47d4010bcb3','3da9973781ae45d9926bfa0f7aaa7090','9d088c0c814841428d76f5479ddb16d5',NULL,3.5,1.0,0);
INSERT INTO "grade" VALUES('5a3101c9af7a4eb4a1fa412ca2a560ac','6bbaf2ad6bc644f4b79cbf4b811c42f3','29fd0b2d609e467689fa26329f3cda15',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('9fb2489cad4341c6898b2767ea2a4251','6bbaf2ad6bc644f4b79cbf4b811c42f3','250457f894d542f18795181e859628f8',0.0,1.0,NULL,0);
INSERT INTO "grade" VALUES('9e3121b227a74e789473d9255f4e2b84','6bbaf2ad6bc644f4b79cbf4b811c42f3','606dbb9aa7f64b488e89d95c63dc9e5b',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('5797af243ecd49eb8b5d634d7c3514ae','6bbaf2ad6bc644f4b79cbf4b811c42f3','9d088c0c814841428d76f5479ddb16d5',NULL,4.0,NULL,0);
INSERT INTO "grade" VALUES('602926db6dcb4bac9e5b0752ebd207da','bca06e0473d74e129e6330c2fdc383f0','29fd0b2d609e467689fa26329f3cda15',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('cfe996f373e64a84b249dd34b1edd536','bca06e0473d74e129e6330c2fdc383f0','250457f894d542f18795181e859628f8',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('d31b72260fb34dfe9a5c87dfe28145d3','bca06e0473d74e129e6330c2fdc383f0','606dbb9aa7f64b488e89d95c63dc9e5b',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('7557ebb4f9104f1daf99daaf1679dcb6','bca06e0473d74e129e6330c2fdc383f0','9d088c0c814841428d76f5479ddb16d5',NULL,2.0,NULL,1);
INSERT INTO "grade" VALUES('ccb49ce47016458ba94f75095773366f','250ef1a7f0bd4972bccce84d584dc7a2','29fd0b2d609e467689fa26329f3cda15',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('9ec804f9cda9416ebdb73815cde74367','250ef1a7f0bd4972bccce84d584dc7a2','250457f894d542f18795181e859628f8',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('9723a01e1b5e4109a1c7454a45a72005','250ef1a7f0bd4972bccce84d584dc7a2','606dbb9aa7f64b488e89d95c63dc9e5b',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('48f7095b35df41b28d128cdb0df98506','250ef1a7f0bd4972bccce84d584dc7a2','9d088c0c814841428d76f5479ddb16d5',NULL,NULL,NULL,1);
INSERT INTO "grade" VALUES('09a9000c2c4b4890aeec732ef4e87d6c','b6140a028ab641b9af5df9b2d4b75ec9','6aca4107be57461fbb888f622a9403fb',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('914e0208e0174c41915c2216ac0d19d8','b6140a028ab641b9af5df9b2d4b75ec9','288c6e573fee4415b4497f9ebcea26c3',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('902a4826595946f7b2e82e1f34c9d911','b6140a028ab641b9af5df9b2d4b75ec9','203cf3d61bfe4ce2961e7f88ffc0d5d3',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('067e9201f23a4fe7be2d8e308f290a63','b6140a028ab641b9af5df9b2d4b75ec9','1aae6ba983cd47a98c8d0609d5765239',NULL,3.0,NULL,0);
INSERT INTO "grade" VALUES('2c4b17c469d4462ab51eecaaa24c305f','cd56b62c00e34a38a84573acf305c2d9','6aca4107be57461fbb888f622a9403fb',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('54f82ad6c4df41afab77d8ca6accfd53','cd56b62c00e34a38a84573acf305c2d9','288c6e573fee4415b4497f9ebcea26c3',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('1139e3888d7841ec9929ec22003fabf0','cd56b62c00e34a38a84573acf305c2d9','203cf3d61bfe4ce2961e7f88ffc0d5d3',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('bd2cd991416842b79d22b471f437a9c9','cd56b62c00e34a38a84573acf305c2d9','1aae6ba983cd47a98c8d0609d5765239',0.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('7122266cbc89414494eaf47585e76eb9','d293ce2915ff42348f3ffd89184b19a4','fde9fe12d8c14eff87babfd3bd5761a1',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('60cf05429de547febf9a05729b510f56','d293ce2915ff42348f3ffd89184b19a4','550f61616d00496dbda8bddb67d42023',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('ed106b02116d46229519a4b84843890d','d293ce2915ff42348f3ffd89184b19a4','85ff6b8d85d74a7486a8cef079f53f13',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('5d6a0ad3ae3543179b727e97caf01e39','d293ce2915ff42348f3ffd89184b19a4','d6db5c656a0644a3a808e270590822ca',NULL,4.0,NULL,0);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('29fd0b2d609e467689fa26329f3cda15',1.0,'code');
INSERT INTO "grade_cells" VALUES('250457f894d542f18795181e859628f8',3.0,'code');
INSERT INTO "grade_cells" VALUES('606dbb9aa7f64b488e89d95c63dc9e5b',2.0,'code');
INSERT INTO "grade_cells" VALUES('9d088c0c814841428d76f5479ddb16d5',4.0,'markdown');
INSERT INTO "grade_cells" VALUES('6aca4107be57461fbb888f622a9403fb',1.0,'code');
INSERT INTO "grade_cells" VALUES('288c6e573fee4415b4497f9ebcea26c3',3.0,'code');
INSERT INTO "grade_cells" VALUES('203cf3d61bfe4ce2961e7f88ffc0d5d3',2.0,'code');
INSERT INTO "grade_cells" VALUES('1aae6ba983cd47a98c8d0609d5765239',4.0,'markdown');
INSERT INTO "grade_cells" VALUES('fde9fe12d8c14eff87babfd3bd5761a1',1.0,'code');
INSERT INTO "grade_cells" VALUES('550f61616d00496dbda8bddb67d42023',3.0,'code');
INSERT INTO "grade_cells" VALUES('85ff6b8d85d74a7486a8cef079f53f13',2.0,'code');
INSERT INTO "grade_cells" VALUES('d6db5c656a0644a3a808e270590822ca',4.0,'markdown');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('126a7a941b9347428b3cbd0c54d07c0c','hw01','7f3bbe74bddb4dc9a43bed50f11059ff','{"name": "python3", "display_name": "Python 3", "language": "python"}');
INSERT INTO "notebook" VALUES('cd63d80ed30941879f746fee24690657','hw02','f0b08691267349f38b324d516d9d3fa0','{"name": "python3", "display_name": "Python 3", "language": "python"}');
INSERT INTO "notebook" VALUES('ba23d3e5f1af4d2d9ab28cca33bd066d','hw03','39471dda983c451dbf96d6138221c878','{"name": "python3", "display_name": "Python 3", "language": "python"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('2549cba1a28c4d97b0c7a47f7b4889fa');
INSERT INTO "solution_cells" VALUES('354da448e0774f31a1b9d99b2f02b2e2');
INSERT INTO "solution_cells" VALUES('121d3eb6c3c140b9b65767987c44d729');
INSERT INTO "solution_cells" VALUES('9612832a5589464f9ea0d057c22532bb');
INSERT INTO "solution_cells" VALUES('9e1359bc06b64ce3b448bbfd9ca41655');
INSERT INTO "solution_cells" VALUES('fc58637e27574d168aee2b601b4bb93a');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('a19493615f214586bdb01476b5c92cf4','setup','code',1,'import math','76a1143c4a7f7712ec8fa33fcab264d6','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('0fc0d23f10484b9899aaf248c1b2bf0d','hw01_wait','code',0,'def hw01_wait(rng, rate):
    # YOUR CODE HERE
    raise NotImplementedError()','e65deeb85b4475f7fa443ec5ccfa8313','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('de5d94328cc543ebaa7f8a8d0357b3b5','hw01_wait_visible','code',1,'import scipy.stats
import variates.check

variates.check.support(hw01_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=2)','2868061ed9d979cd9442e0e614218d7e','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('1f83ee969e48452593ebebb18d083a3d','hw01_wait_law','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.law(hw01_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=4)
### END HIDDEN TESTS','885038b0f4b2a410ebc871ac5583d034','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('c7211be204414b42938cf3cdb327c320','hw01_wait_method','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.by_inversion(hw01_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=0.5)
### END HIDDEN TESTS','1099bfd7bed17957d5cc58b11eb062d9','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('ce89edf06e8a4fcba3bd016de0de3044','written','markdown',0,'YOUR ANSWER HERE','a815620430de824c6bc6479b8abc3284','126a7a941b9347428b3cbd0c54d07c0c');
INSERT INTO "source_cell" VALUES('90794745113d41f8b6f7df3ae29a29b5','setup','code',1,'import math','76a1143c4a7f7712ec8fa33fcab264d6','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('1be766468e214c0abbaad437a65bdf6a','hw02_wait','code',0,'def hw02_wait(rng, rate):
    # YOUR CODE HERE
    raise NotImplementedError()','a395f69ee3f36495f7a4d0a33cbdd17d','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('dc3a8c3ea3b446ab90126e6fb7f52c4f','hw02_wait_visible','code',1,'import scipy.stats
import variates.check

variates.check.support(hw02_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=2)','4663dbfa12f0b04443ba19def450e4d2','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('8b2d69e8f9a84c7eb53caa291ed3b961','hw02_wait_law','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.law(hw02_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=4)
### END HIDDEN TESTS','608208316f57c624784f652879ae8e57','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('2ab991f984754b88a013e5e82a3e1cdb','hw02_wait_method','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.by_inversion(hw02_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=0.5)
### END HIDDEN TESTS','c9110310857b12975eea903c3c968774','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('6c04ff1dfc83433a9db43a8e8cef327e','written','markdown',0,'YOUR ANSWER HERE','a815620430de824c6bc6479b8abc3284','cd63d80ed30941879f746fee24690657');
INSERT INTO "source_cell" VALUES('e5dab2e39507484ba7cf4e97e85aff5a','setup','code',1,'import math','76a1143c4a7f7712ec8fa33fcab264d6','ba23d3e5f1af4d2d9ab28cca33bd066d');
INSERT INTO "source_cell" VALUES('cf3abe83de864520a92ce30e0fd45aa8','hw03_wait','code',0,'def hw03_wait(rng, rate):
    # YOUR CODE HERE
    raise NotImplementedError()','5b77d5338fc8c00db993003ec62deb93','ba23d3e5f1af4d2d9ab28cca33bd066d');
INSERT INTO "source_cell" VALUES('78c8894b7e274f849a87d3e42438d083','hw03_wait_visible','code',1,'import scipy.stats
import variates.check

variates.check.support(hw03_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=2)','bd95249a990bb4ab0a38b86c5f6a7fec','ba23d3e5f1af4d2d9ab28cca33bd066d');
INSERT INTO "source_cell" VALUES('e28a10dec4524d4ab9aaf5ac22a3336c','hw03_wait_law','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.law(hw03_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=4)
### END HIDDEN TESTS','e631e4a20ad9f8f8e82d2117992a28bf','ba23d3e5f1af4d2d9ab28cca33bd066d');
INSERT INTO "source_cell" VALUES('2d227b6a50434ec9a41922328edf86df','hw03_wait_method','code',1,'### BEGIN HIDDEN TESTS
import scipy.stats
import variates.check

variates.check.by_inversion(hw03_wait, lambda rate: scipy.stats.expon(scale=1 / rate), rate=0.5)
### END HIDDEN TESTS','8666c9ed94df900b43da28d2c2b9a6f6','ba23d3e5f1af4d2d9ab28cca33bd066d');
INSERT INTO "source_cell" VALUES('f7dc21198f2743abb7274841789b96f7','written','markdown',0,'YOUR ANSWER HERE','a815620430de824c6bc6479b8abc3284','ba23d3e5f1af4d2d9ab28cca33bd066d');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('ada','Ada','Example','ada@example.edu','101');
INSERT INTO "student" VALUES('ben','Ben','Example','ben@example.edu','102');
INSERT INTO "student" VALUES('cat','Cat','Example','cat@example.edu',NULL);
INSERT INTO "student" VALUES('dev','Dev','Example','dev@example.edu',NULL);
INSERT INTO "student" VALUES('eve','Eve','Example','eve@example.edu',NULL);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('026aac5db01e4ed1a6ed93683b5d4065','7f3bbe74bddb4dc9a43bed50f11059ff','ada','2026-10-05 10:00:00.000000',NULL);
INSERT INTO "submitted_assignment" VALUES('f033cf72b0494d15ba7f44e42aac331a','7f3bbe74bddb4dc9a43bed50f11059ff','ben','2026-10-06 10:00:00.000000',NULL);
INSERT INTO "submitted_assignment" VALUES('bb4a9266ef7a4a8c8223389caa41cce2','7f3bbe74bddb4dc9a43bed50f11059ff','cat','2026-10-05 10:00:00.000000',NULL);
INSERT INTO "submitted_assignment" VALUES('6a414fe400aa4c48b3e64752748b32bf','7f3bbe74bddb4dc9a43bed50f11059ff','eve','2026-10-07 10:00:00.000000','1970-01-03 00:00:00.000000');
INSERT INTO "submitted_assignment" VALUES('c0e249adf4284ebd83a8a1d9d8fa4b3f','f0b08691267349f38b324d516d9d3fa0','ada',NULL,NULL);
INSERT INTO "submitted_assignment" VALUES('5b6770eabf7947f09b09397d59615f32','f0b08691267349f38b324d516d9d3fa0','ben',NULL,NULL);
INSERT INTO "submitted_assignment" VALUES('0e49e2b9c129437cb674dc2be2be691c','39471dda983c451dbf96d6138221c878','ada','2026-10-21 07:30:00.000000',NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('3da9973781ae45d9926bfa0f7aaa7090','026aac5db01e4ed1a6ed93683b5d4065','126a7a941b9347428b3cbd0c54d07c0c',0,NULL);
INSERT INTO "submitted_notebook" VALUES('6bbaf2ad6bc644f4b79cbf4b811c42f3','f033cf72b0494d15ba7f44e42aac331a','126a7a941b9347428b3cbd0c54d07c0c',0,1.0);
INSERT INTO "submitted_notebook" VALUES('bca06e0473d74e129e6330c2fdc383f0','bb4a9266ef7a4a8c8223389caa41cce2','126a7a941b9347428b3cbd0c54d07c0c',1,NULL);
INSERT INTO "submitted_notebook" VALUES('250ef1a7f0bd4972bccce84d584dc7a2','6a414fe400aa4c48b3e64752748b32bf','126a7a941b9347428b3cbd0c54d07c0c',0,NULL);
INSERT INTO "submitted_notebook" VALUES('b6140a028ab641b9af5df9b2d4b75ec9','c0e249adf4284ebd83a8a1d9d8fa4b3f','cd63d80ed30941879f746fee24690657',0,NULL);
INSERT INTO "submitted_notebook" VALUES('cd56b62c00e34a38a84573acf305c2d9','5b6770eabf7947f09b09397d59615f32','cd63d80ed30941879f746fee24690657',0,2.0);
INSERT INTO "submitted_notebook" VALUES('d293ce2915ff42348f3ffd89184b19a4','0e49e2b9c129437cb674dc2be2be691c','ba23d3e5f1af4d2d9ab28cca33bd066d',0,2.0);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
