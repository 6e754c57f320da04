CREATE TABLE "cosignatures" (
	"project" text NOT NULL,
	"size" integer NOT NULL,
	"witness" text NOT NULL,
	"time" bigint NOT NULL,
	"line" text NOT NULL,
	CONSTRAINT "cosignatures_project_size_witness_time_pk" PRIMARY KEY("project","size","witness","time")
);
--> statement-breakpoint
CREATE TABLE "witnesses" (
	"project" text NOT NULL,
	"id" text NOT NULL,
	"key" text NOT NULL,
	"listed" boolean NOT NULL,
	"revision" integer DEFAULT 0 NOT NULL,
	CONSTRAINT "witnesses_project_id_pk" PRIMARY KEY("project","id")
);
--> statement-breakpoint
ALTER TABLE "cosignatures" ADD CONSTRAINT "cosignatures_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "witnesses" ADD CONSTRAINT "witnesses_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "cosignatures_by_time" ON "cosignatures" USING btree ("project","witness","time","size");