CREATE TABLE __miniflare_do_name (id INTEGER PRIMARY KEY, name TEXT);
insert into "__miniflare_do_name" values (1, '198853625903953193 inv/notices');
CREATE TABLE _cf_KV (
        key TEXT PRIMARY KEY,
        value BLOB
      ) WITHOUT ROWID;
insert into "_cf_KV" values ('listener', X'FF0F6F220674656E616E74221231393838353336323539303339353331393322046E616D65220B696E762F6E6F74696365737B02');
insert into "_cf_KV" values ('progress', X'FF0F6F220968656C64556E74696C4900220C6661696C696E6753696E63655F22086661696C656441745F220974696D6573446F776E4900220E656E64656453696E63655472696D49062211666F72676F7474656E4661696C75726573490022067265616441745F2206637572736F72224A577949344D6A45364F4449784F694973626E567362437862496A6377496977694D444A6B596A59354F5745694C43497A4D474D7A4F544D3159694973496A49695856302E6578776A37312208726561645570546F2218323032372D30312D30325431313A30363A33392E3231355A7B09');
CREATE TABLE deliveries (
        position integer primary key autoincrement, id text not null unique, type text not null, seq text, at text not null,
        state text not null default 'pending', attempts integer not null default 0, dueAt integer,
        lastStatus integer, lastError text, lastAttemptAt integer);
insert into "deliveries" values (1, 'dlv_1W153BBMC46MX', 'rental.invoice.create', '54', '2027-01-02T11:06:38.786Z', 'delivered', 1, NULL, NULL, NULL, 1798887998868);
insert into "deliveries" values (2, 'dlv_6QMSHD3PRNPYN', 'rental.invoice.create', '61', '2027-01-02T11:06:38.965Z', 'delivered', 1, NULL, NULL, NULL, 1798887999017);
insert into "deliveries" values (3, 'dlv_2451W61MTAZB0', 'rental.invoice.create', '69', '2027-01-02T11:06:39.201Z', 'delivered', 1, NULL, NULL, NULL, 1798887999239);
delete from sqlite_sequence;
insert into "sqlite_sequence" values ('deliveries', 3);
CREATE INDEX by_state on deliveries (state, dueAt, position);
CREATE TABLE _cf_METADATA (
        key INTEGER PRIMARY KEY,
        value BLOB
      );
insert into "_cf_METADATA" values (1, NULL);
