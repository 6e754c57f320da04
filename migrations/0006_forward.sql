CREATE TABLE "predictions" (
	"project" text NOT NULL,
	"round" integer NOT NULL,
	"index" integer NOT NULL,
	"team" text NOT NULL,
	"entrants" jsonb NOT NULL,
	"sha256" text NOT NULL,
	CONSTRAINT "predictions_project_round_index_pk" PRIMARY KEY("project","round","index")
);
--> statement-breakpoint
CREATE TABLE "scoreboards" (
	"project" text NOT NULL,
	"piece" integer NOT NULL,
	"index" integer NOT NULL,
	"bytes" "bytea" NOT NULL,
	CONSTRAINT "scoreboards_project_piece_pk" PRIMARY KEY("project","piece")
);
--> statement-breakpoint
ALTER TABLE "projects" ADD COLUMN "kind" text DEFAULT 'search' NOT NULL;--> statement-breakpoint
ALTER TABLE "projects" ADD COLUMN "follows" text;--> statement-breakpoint
ALTER TABLE "predictions" ADD CONSTRAINT "predictions_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "scoreboards" ADD CONSTRAINT "scoreboards_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "predictions_sha256" ON "predictions" USING btree ("project","sha256");--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON predictions
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
--> statement-breakpoint
-- Doubles hardly shrink, so the database need not try.
ALTER TABLE scoreboards ALTER COLUMN bytes SET STORAGE EXTERNAL;
--> statement-breakpoint
-- The clock that deadlines are judged by. It is a function so that a test's database can be given another.
CREATE FUNCTION ledger_clock() RETURNS timestamptz LANGUAGE sql VOLATILE AS 'SELECT clock_timestamp()';
